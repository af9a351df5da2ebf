"""The textbook methods for nodes, with NetworkX's rules for ties and its order of additions."""
