"""Where the sequential search of many edges starts: each edge goes with its *owner*, one end.

With layers, an owner is a node's copy in one layer. A start from whole nodes would be a trap.
"""

from dataclasses import replace

import numpy as np

from ..base.arrays import Edges, Indices, index_range, lighter_and_heavier, sum_by
from ..base.labels import count_labels, isolate
from .multilevel import Search, last
from .node_level import node_level
from .objective import Objective

# With fewer edges, one node can hold several communities' worth, so each edge starts alone.
_NODE_START_FROM = 500
# With fewer owners than this, counted by their weight, the nodes are too coarse a guide.
_FEW_OWNERS = 300
# Copies are joined at this multiple of the resolution. At 2, planted groups are merged too soon.
_JOINING = 8


def starts_from_nodes(objective: Objective) -> bool:
    """Return whether the search takes short cuts through the owners."""
    has_many_edges = objective.edges.size >= _NODE_START_FROM
    return has_many_edges and objective.kind != "A" and objective.metric == "modularity"


def owners_of(objective: Objective) -> Indices:
    """Return the end that holds each edge more tightly.

    That is the lighter, of whose weight the edge is a larger share. Under C links are not
    shares but products, so it is the heavier.
    """
    edges = objective.copies.edges
    lighter, heavier = lighter_and_heavier(edges.sources, edges.targets, edges.strengths())
    return heavier if objective.kind == "C" else lighter


def node_start(objective: Objective, search: Search, owners: Indices) -> Indices:
    """Label each edge by the community of its owner, after one level of node moves."""
    labels = owners
    if objective.kind != "C":  # whose communities gather round hubs, unlike those of nodes
        # Under D and E a cut edge is cut at one end only, so it costs half as much.
        # Halving the cost of a cut is the same as doubling the resolution.
        doubling = 1 if objective.kind == "E1" else 2
        nodes = node_level(objective.copies.edges, doubling * objective.resolution)
        node_labels, _ = search.move(nodes, index_range(nodes.size))
        if objective.layers is not None:
            node_labels = _join_layers(objective, objective.layers.coupling, search, node_labels)
        labels = node_labels[owners]
    return isolate_unlinked(objective, labels)


def _join_layers(objective: Objective, coupling: float, search: Search, labels: Indices) -> Indices:
    """Merge communities of copies, also across layers, by node Louvain on the supra-graph.

    There each copy is also linked to its node, by about what edge modularity loses if it leaves
    the other copies. On a million edges, this halves the time of the whole search.
    """
    edges, original = objective.copies
    n_nodes = objective.edges.n_nodes
    strength = edges.strengths()
    of_node = objective.edges.strengths()[original]
    share = np.divide(strength, of_node, out=np.ones(strength.size), where=of_node > 0)
    supra = Edges(
        edges.n_nodes + n_nodes,
        np.append(edges.sources, index_range(edges.n_nodes)),
        np.append(edges.targets, edges.n_nodes + original),
        np.append(edges.scaled_weights(), coupling * strength * (1 - share).clip(min=0)),
        directed=False,
    )
    # The links between layers count for nothing in the null model.
    volume = np.append(strength, np.zeros(n_nodes)) / supra.heaviest
    penalty = _JOINING * objective.resolution / (volume.sum() or 1.0)
    level = replace(node_level(supra, 1.0), out_volume=volume, in_volume=volume, penalty=penalty)
    start = np.append(labels, count_labels(labels) + index_range(n_nodes))
    return last(search.louvain(level, start, threshold=0.0, skip_first_moves=True))


def has_few_owners(objective: Objective, owners: Indices) -> bool:
    """Return whether so few nodes own the weight that a start from them may be a trap."""
    level = objective.level
    if objective.kind == "C" or not level.total:  # under C, heavy nodes are the communities
        return False
    owned = sum_by(owners, level.out_volume, objective.copies.edges.n_nodes)
    same_owner = np.sum((owned / level.total) ** 2)  # the chance, for two random edges
    return bool(same_owner * _FEW_OWNERS > 1)


def isolate_unlinked(objective: Objective, labels: Indices) -> Indices:
    """Leave each edge without links alone: no move gains for it, so none would free it."""
    return isolate(labels, objective.level.out_volume == 0)
