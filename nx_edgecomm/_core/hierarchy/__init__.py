"""Nested communities: finer ones by searching each again, and coarser ones by merging."""
