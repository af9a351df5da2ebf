"""Tiny runs that tell other processes which kernels a method needs."""
