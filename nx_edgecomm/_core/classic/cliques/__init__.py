"""Clique percolation (Palla et al., Nature 435, 814-818, 2005).

Two k-cliques are adjacent if they share k - 1 nodes. A community is the nodes of a connected set
of k-cliques. `faces.py` suits a small k, and `flooding.py` a graph with few maximal cliques.
"""
