"""Cluster the edges of Les Misérables, and find the characters that bridge the communities."""

import networkx as nx

import nx_edgecomm as ec

G = nx.les_miserables_graph()
found = ec.edge_louvain_communities(G, seed=0)
shares = found.memberships()
print(f"{len(found)} communities of {len(found.edges)} edges, quality {found.quality:.3f}\n")

for label, edges in enumerate(found):
    scenes = G.edge_subgraph(edges).degree(weight="weight")
    leads = sorted(scenes, key=lambda item: (-item[1], item[0]))[:5]
    print(f"  {label}: {len(edges):2} edges  {', '.join(name for name, _ in leads)}")

print("\nCharacters that bridge communities, with their share in each:\n")
for name in sorted(found.border_nodes(), key=lambda name: (-len(shares[name]), name))[:8]:
    parts = sorted(shares[name].items(), key=lambda item: -item[1])
    print(f"  {name:14}" + ", ".join(f"{share:.0%} in {label}" for label, share in parts))
