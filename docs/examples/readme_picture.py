"""Draw the picture in the README.

Usage: python readme_picture.py [FILE]
"""

import sys
from pathlib import Path

import networkx as nx

import nx_edgecomm as ec

target = sys.argv[1] if len(sys.argv) > 1 else Path(__file__).parents[1] / "les-miserables.png"
found = ec.infer_edge_communities(nx.les_miserables_graph(), seed=0)
ec.draw(found).figure.savefig(target, dpi=90)
