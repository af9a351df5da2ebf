"""Aggregated graphs, as NetworkX graphs."""

from dataclasses import dataclass

import networkx as nx

from .._core.base.arrays import Edges, Indices, index_range
from .._core.base.labels import BACKGROUND
from .._core.base.merging import merge_internal_nodes
from .._inputs.graph import ArrayGraph, empty_networkx
from .._inputs.labelling import Labelling
from .._inputs.names import Node


@dataclass(frozen=True)
class Interior:
    """The node that stands for the internal nodes of one community."""

    community: int
    depth: int = 0  # tells it from the merged nodes of a graph that was aggregated before

    def __repr__(self) -> str:
        return f"<interior {self.community}{'+' * self.depth}>"


def aggregate_edge_partition(found: Labelling, with_members: bool) -> nx.Graph:
    """Return the graph in which each community's internal nodes are one node."""
    summed, labels, new_node = _merge(found)
    interiors = _interiors(found) if with_members else _interiors_as_text(found)
    names = [*found.graph.nodes, *interiors]
    sources = summed.sources.tolist()
    targets = summed.targets.tolist()

    aggregated = empty_networkx(found.graph)
    linked = sorted({*sources, *targets})
    if with_members:
        members = found.names.node_sets(new_node, summed.n_nodes)
        aggregated.add_nodes_from((names[node], {"members": members[node]}) for node in linked)
    else:
        aggregated.add_nodes_from((names[node], {}) for node in linked)
    rows = zip(sources, targets, labels.tolist(), summed.raw_weights().tolist(), strict=True)
    # An edge of weight 0 can come to lie on one of another community, and must not replace it.
    aggregated.add_edges_from(
        (names[u], names[v], {"community": label, "weight": weight})
        for u, v, label, weight in sorted(rows, key=lambda row: row[3] > 0)
    )
    return aggregated


def _merge(found: Labelling) -> tuple[Edges, Indices, Indices]:
    """Merge as if each background edge were a community, as it is in edge modularity."""
    apart = found.labels.copy()
    apart[apart == BACKGROUND] = found.n_communities + index_range(found.n_background)
    kept = found.on_border | found.touches_background
    summed, labels, new_node = merge_internal_nodes(found.arrays, apart, kept)
    labels[labels >= found.n_communities] = BACKGROUND
    return summed, labels, new_node


def _interiors(found: Labelling) -> list[Node]:
    """Return a merged node for each community, which equals no node of the graph."""
    earlier = [node.depth for node in found.graph if isinstance(node, Interior)]
    depth = max(earlier, default=-1) + 1
    return [Interior(label, depth) for label in range(found.n_communities)]


def _interiors_as_text(found: Labelling) -> list[Node]:
    """Return a name for each merged node. Files hold text, so no node may even print like it."""
    taken = set(map(str, found.graph))
    depth = 0
    while True:
        names: list[Node] = [str(Interior(label, depth)) for label in range(found.n_communities)]
        if taken.isdisjoint(names):
            return names
        depth += 1


def community_graph(contracted: Edges, members: list[set[Node]] | None) -> nx.Graph:
    """Return the graph of a node partition's communities, which carry their members if given."""
    G = ArrayGraph(contracted, range(contracted.n_nodes), multigraph=False).to_networkx()
    if members is not None:
        G.add_nodes_from((label, {"members": nodes}) for label, nodes in enumerate(members))
    return G
