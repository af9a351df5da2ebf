"""Find the overlapping communities of Les Misérables: labels, a table and a figure."""

import networkx as nx

import nx_edgecomm as ec

G = nx.les_miserables_graph()
found = ec.infer_edge_communities(G, seed=0)
print(f"{len(found)} communities among {len(found.edges)} edges")
print("Characters that bridge communities:", ", ".join(sorted(found.border_nodes())))

found.set_edge_attributes(G, "community")
print("Valjean and Javert are in community", G["Valjean"]["Javert"]["community"], end="\n\n")

try:
    print(found.community_table()[["edges", "nodes", "top_nodes"]].to_string())
    ec.draw(found, legend=True).figure.savefig("communities.png", bbox_inches="tight")
    print("\nThe figure is in communities.png")
except ImportError as error:  # the table and the figure need the extras pandas and plot
    print(error)
