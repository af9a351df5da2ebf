"""Cluster the world's airline routes, and list Heathrow's destinations by community.

Usage: python openflights.py DIR

DIR holds openflights.edges.tsv.gz (source, target, weight) and openflights.nodes.tsv.gz
(id, name). The data is from OpenFlights, as prepared by Bonald, Charpentier, Galland and Hollocou.
"""

import sys
import time
from collections import defaultdict

import networkx as nx
from tables import read_table

import nx_edgecomm as ec

if len(sys.argv) != 2:
    sys.exit(__doc__)
names = dict(read_table(sys.argv[1], "openflights.nodes.tsv.gz", id=int, name=str))
routes = read_table(sys.argv[1], "openflights.edges.tsv.gz", source=int, target=int, weight=float)
G = nx.MultiGraph()
G.add_weighted_edges_from(routes)
heathrow = next((node for node in G if "Heathrow" in names.get(node, "")), None)
if heathrow is None:
    sys.exit("no route in these files serves Heathrow")

ec.edge_louvain_communities(G)  # the first call loads or compiles the kernels
start = time.perf_counter()
found = ec.edge_louvain_communities(G, seed=0)
seconds = time.perf_counter() - start
print(f"{len(G):,} airports, {len(routes):,} routes, clustered in {seconds:.2f} s")
print(f"{len(found)} communities, edge modularity {found.quality:.4f}\n")

destinations = defaultdict(list)
for _, airport, key in sorted(G.edges(heathrow, keys=True), key=lambda route: -G.degree(route[1])):
    destinations[found.label(heathrow, airport, key)].append(names.get(airport, str(airport)))
print(f"From {names[heathrow]}, best-connected destinations first:")
for label, airports in sorted(destinations.items(), key=lambda item: -len(item[1])):
    print(f"  community {label:2}, {len(airports):2} routes: {'; '.join(airports[:4])}")

aggregated = found.aggregate_graph()
print(f"\nAggregated graph: {len(aggregated):,} nodes, {aggregated.number_of_edges():,} edges")
print("Hollocou, Lutz and Bonald: 426 nodes, 6,940 edges")
