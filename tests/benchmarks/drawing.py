"""ec.draw beside nx.draw."""

import matplotlib.pyplot as plt
import networkx as nx

import nx_edgecomm as ec
from tests.datasets import read_pairs, read_rows

from .measure import Table, race, ratio_of


def speed():
    plt.switch_backend("agg")
    G = nx.Graph(read_pairs("openflights").tolist())
    pos = {int(node): (float(x), float(y)) for node, _, y, x in read_rows("openflights", "nodes")}
    found = ec.edge_louvain_communities(G, seed=0)

    def rendered(draw, subject):
        def run(_):
            figure, ax = plt.subplots()
            draw(subject, pos, ax)
            figure.canvas.draw()
            plt.close(figure)

        return run

    (seconds, _), (peer, _) = race([rendered(ec.draw, found), rendered(nx.draw, G)], range(9))
    table = Table("Drawing and rendering, with the same positions", "graph", "seconds", "× nx.draw")
    table.add("openflights", f"{seconds:.2f}", ratio_of(seconds, peer))
