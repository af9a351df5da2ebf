"""What the helpers in igraph.py take and return."""
