"""The NetworkX backend. Importing this package must load nothing: see info.py."""
