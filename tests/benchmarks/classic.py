"""The rest of nx.community through the backend, beside NetworkX and igraph."""

from collections.abc import Iterator
from functools import partial

import igraph
import networkx as nx

from nx_edgecomm._precompile import _exercise
from tests.datasets import read_pairs

from .measure import Table, extra_megabytes, igraph_louvain, race, ratio_of, timed, warm_up

community = nx.community
OURS = {"backend": "edgecomm"}


def finished(function, *arguments, **options):
    result = function(*arguments, **options)
    return list(result) if isinstance(result, Iterator) else result


def runner(function, *arguments, **options):
    return lambda _: finished(function, *arguments, **options)


def beside_networkx():
    """NetworkX runs once, on graphs that it finishes."""
    _exercise("classic")
    warm_up(community.louvain_communities, community.label_propagation_communities)
    airports = nx.Graph(read_pairs("openflights").tolist())
    connected = airports.subgraph(max(nx.connected_components(airports), key=len)).copy()
    graphs = {"openflights": connected, "football": nx.Graph(read_pairs("football").tolist())}
    found = community.louvain_communities(connected, seed=0, **OURS)
    table = Table("Beside NetworkX", "function", "graph", "its seconds", "times as fast")
    for function, name, options in [
        (community.modularity, "openflights", {"communities": found}),
        (community.label_propagation_communities, "openflights", {}),
        (community.asyn_lpa_communities, "openflights", {"seed": 0}),
        (community.fast_label_propagation_communities, "openflights", {"seed": 0}),
        (community.greedy_modularity_communities, "openflights", {}),
        (community.girvan_newman, "football", {}),
        (community.edge_betweenness_partition, "football", {"number_of_sets": 12}),
        (nx.edge_betweenness_centrality, "openflights", {}),
        (community.k_clique_communities, "football", {"k": 4}),
        (community.asyn_fluidc, "openflights", {"k": 10, "seed": 0}),
        (community.kernighan_lin_bisection, "openflights", {"seed": 0}),
    ]:
        peer, _ = timed(finished, function, graphs[name], **options)
        [(seconds, _)] = race([runner(function, graphs[name], **options, **OURS)])
        table.add(function.__name__, name, f"{peer:.3f}", f"{peer / seconds:.1f}")


def beside_igraph():
    _exercise("classic")
    table = Table("Beside igraph", "method", "graph", "seconds", "× igraph")
    for title, function, peer, names in [
        (
            "greedy modularity",
            community.greedy_modularity_communities,
            igraph.Graph.community_fastgreedy,
            ["facebook", "as-22july06", "road-luxembourg"],
        ),
        (
            "Girvan-Newman, all levels",
            community.girvan_newman,
            igraph.Graph.community_edge_betweenness,
            ["football", "facebook-ego-0"],
        ),
        (
            "edge betweenness",
            nx.edge_betweenness_centrality,
            igraph.Graph.edge_betweenness,
            ["openflights"],
        ),
    ]:
        for name in names:
            pairs = read_pairs(name)
            ours = runner(function, nx.Graph(pairs.tolist()), **OURS)
            (seconds, _), (theirs, _) = race([ours, runner(peer, igraph.Graph(pairs))], range(3))
            table.add(title, name, f"{seconds:.3f}", ratio_of(seconds, theirs))
    _percolation()


def _percolation():
    table = Table("Clique percolation", "graph", "k", "seconds", "× igraph's Louvain", "MB")
    for name, sizes in {"facebook": (3, 4), "as-22july06": range(3, 11), "com-dblp": (3,)}.items():
        pairs = read_pairs(name)
        G = nx.Graph(pairs.tolist())
        [(peer, _)] = race([igraph_louvain(pairs)], range(3))
        for k in sizes:
            call = partial(finished, community.k_clique_communities, G, k, **OURS)
            seconds, _ = timed(call)
            table.add(
                name, k, f"{seconds:.2f}", ratio_of(seconds, peer), f"{extra_megabytes(call):.0f}"
            )
