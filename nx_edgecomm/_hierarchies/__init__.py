"""Hierarchies from the flat methods."""
