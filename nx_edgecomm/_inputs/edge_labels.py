"""Read a partition of the edges, in any of the forms that users hold one."""

import sys
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Set
from numbers import Integral
from typing import Any

import numpy as np

from .._core.base.arrays import Flags, Indices
from .._core.base.labels import BACKGROUND, compact, isolate
from .._support.warning import warn
from .graph import ArrayGraph, arrays_of, names_of
from .indexes import edge_keys
from .labelling import Labelling
from .names import Names
from .node_labels import check_partition_type
from .values import Column, as_column, as_members, encode_labels, is_collection
from .wrappers import unwrap_if

Named = tuple[Indices, Collection[Any]]  # a number for each edge, and what each number was called

_UNLABELLED = -2  # an edge that the input does not mention
_FORMS = "a result, sets of edges, a dict from edge to label, or one label per edge"


def read_edge_labels(graph: ArrayGraph, communities: Any, *, partial: bool = False) -> Indices:
    """Return one label per edge, from 0 to k - 1. Each edge of a result's background is alone.

    If partial, the partition may be of an earlier state of the graph: edges that are gone are
    ignored, and new ones are alone.
    """
    # In a start, a missing label is the background, as results give it under names=True.
    labels, _ = _read(graph, communities, partial, background=np.nan if partial else None)
    unlabelled = labels == _UNLABELLED
    if not partial:
        _refuse_unlabelled(graph, unlabelled)
    elif unlabelled.size and unlabelled.all():
        warn("no edge of the initial partition is in this graph, so every edge starts alone")
    alone = unlabelled | (labels == BACKGROUND)
    return isolate(labels, alone) if alone.any() else compact(labels)


def read_earlier_groups(
    graph: ArrayGraph, communities: Any
) -> tuple[Indices, Flags, Collection[Any]]:
    """Read labels of an earlier state of the graph, in which -1 is the background.

    Return the labels, which edges are new, and what each label was called. New edges are in the
    background too.
    """
    labels, names = _read(graph, communities, partial=True, background=BACKGROUND)
    is_new = labels == _UNLABELLED
    if is_new.size and is_new.all():
        warn("no edge of the initial partition is in this graph, so it has no effect")
    labels[is_new] = BACKGROUND
    return labels, is_new, names


def read_labels_and_background(graph: ArrayGraph, communities: Any, background: Hashable) -> Named:
    """Return one label per edge: BACKGROUND for a result's own, and for the label `background`."""
    if not isinstance(background, Hashable):
        raise TypeError(
            f"background must be one label, such as -1; got a {type(background).__name__}"
        )
    labels, names = _read(graph, communities, False, background)
    _refuse_unlabelled(graph, labels == _UNLABELLED)
    return labels, names


def _read(graph: ArrayGraph, communities: Any, partial: bool, background: Hashable) -> Named:
    """Return for each edge a small number, BACKGROUND or _UNLABELLED."""
    result = unwrap_if(communities, Labelling)
    if result is not None:
        positions = names_of(graph).positions_in(result.names)
        if not partial:
            require_every_edge(result.graph, positions)
        labels = np.append(result.labels, np.int32(_UNLABELLED))[positions]
        return _mark_numbered(labels, background), result.community_names
    if _is_igraph_clustering_of_edges(graph, communities):
        return _in_edge_order(graph, communities.membership, background)
    if isinstance(communities, Mapping):
        return _by_edge(graph, communities, list(communities.values()), partial, background)

    check_partition_type(communities, _FORMS)
    is_array = hasattr(communities, "__array__")
    items = as_column(communities, "labels") if is_array else list(communities)
    keys = edge_keys(communities, names_of(graph))
    if isinstance(items, list) and all(map(_is_community, items)):
        labels = _assign(graph, _members(items), partial)
        if background == BACKGROUND:  # which no set can have as its number
            labels[labels == _UNLABELLED] = BACKGROUND
        return _mark_numbered(labels, background), range(len(items))
    if keys is not None:
        return _by_edge(graph, keys, items, partial, background)
    _refuse_lookalikes(graph, communities, items)
    return _in_edge_order(graph, items, background)


def _mark_numbered(labels: Indices, background: Hashable) -> Indices:
    """Send the community of this number, if there is one, to the background."""
    if isinstance(background, Integral) and int(background) >= 0:
        labels[labels == background] = BACKGROUND
    return labels


def _refuse_unlabelled(graph: ArrayGraph, unlabelled: Flags) -> None:
    if unlabelled.any():
        edge = names_of(graph).edge_at(np.argmax(unlabelled))
        raise ValueError(f"edge {edge!r} is in no community; every edge needs exactly one")


def require_every_edge(labelled: ArrayGraph, positions: Indices) -> None:
    """Refuse if a labelled edge is at none of the positions that another graph found."""
    found = np.zeros(labelled.number_of_edges() + 1, np.bool_)
    found[positions] = True
    if not found[:-1].all():
        names = names_of(labelled)
        edge = names.edge_at(np.argmin(found))
        raise ValueError(
            f"edge {edge!r} has a community but is not in this graph; {matching_advice(names)}"
        )


def matching_advice(labelled: Names) -> str:
    """Say what to do if a graph lacks a node or an edge of a result."""
    advice = "pass the graph that was clustered"
    if labelled.ids.distinct_names() is None:
        return advice
    return f"{advice}. igraph's vertices are matched by name; to go by id, del g.vs['name']"


def _is_igraph_clustering_of_edges(graph: ArrayGraph, communities: Any) -> bool:
    """Return whether this is an igraph.Clustering of edge ids, or of a line graph's vertices."""
    igraph = sys.modules.get("igraph")
    if not isinstance(communities, getattr(igraph, "Clustering", ())):
        return False
    clustered = getattr(communities, "graph", None)
    if clustered is None:
        return True
    # Where vertices and edges are equally many, the graph's own vertices must not pass for edges.
    edges = arrays_of(graph)
    pairs = zip(edges.sources.tolist(), edges.targets.tolist(), strict=True)
    return bool(clustered.vcount() == edges.size and clustered.get_edgelist() != list(pairs))


def _is_community(item: object) -> bool:
    if isinstance(item, tuple):  # a tuple of edges, or else a label such as (3, 4)
        return all(isinstance(member, tuple) for member in item)
    return is_collection(item)


def _refuse_lookalikes(graph: ArrayGraph, communities: Any, items: Column) -> None:
    """Refuse the collections whose items would pass for labels, and are none."""
    if isinstance(items, list) and items and all(isinstance(item, tuple) for item in items):
        find = names_of(graph).find_edge
        named: set[int] = set()
        for item in items:  # (u, v, label), (u, v, key, label) or (edge, label)
            named.update(find(item[:2]) if len(item) > 2 else find(next(iter(item), None)))
        # The edges themselves, in a list, are fair labels: each edge is alone.
        are_the_edges = isinstance(communities, list | tuple) and tuple(items) == graph.edges
        if 2 * len(named) > len(items) and not are_the_edges:
            raise TypeError(
                f"communities must be {_FORMS}; got edges with values, such as {items[0]!r}. Pass "
                "a dict, as from nx.get_edge_attributes(G, name)"
            )
    if isinstance(communities, Set):
        raise TypeError(f"communities must be {_FORMS}; got one set, which has no order")


def _by_edge(
    graph: ArrayGraph, edges: Iterable[Any], labels: Column, partial: bool, background: Hashable
) -> Named:
    codes, names = encode_labels(labels, "edge", background)
    return _assign(graph, zip(edges, codes.tolist(), strict=True), partial), names


def _members(communities: Iterable[Any]) -> Iterator[tuple[Any, int]]:
    for label, community in enumerate(communities):
        for edge in as_members(community):
            yield edge, label


def _assign(graph: ArrayGraph, labelled: Iterable[tuple[Any, int]], partial: bool) -> Indices:
    labels = [_UNLABELLED] * graph.number_of_edges()
    names = names_of(graph)
    for edge, label in labelled:
        positions = names.find_edge(edge)
        if not positions:
            edge = names.restored_edge(edge)
            positions = names.find_edge(edge)
        if not isinstance(edge, tuple) or len(edge) not in (2, 3):
            raise ValueError(
                f"{edge!r} is not an edge (u, v) or (u, v, key); these must be communities of "
                "edges, not of nodes"
            )
        if not positions and not partial:
            raise ValueError(f"edge {edge!r} has a community but is not in this graph")
        for position in positions:
            if labels[position] not in (_UNLABELLED, label):
                raise ValueError(f"edge {edge!r} is in two communities; every edge needs just one")
            labels[position] = label
    return np.array(labels, np.int32)


def _in_edge_order(graph: ArrayGraph, labels: Column, background: Hashable) -> Named:
    if len(labels) != graph.number_of_edges():
        raise ValueError(
            f"got {len(labels)} labels for {graph.number_of_edges()} edges; labels in edge order "
            "fit only the unchanged graph, so pass a result or a dict from edge to label"
        )
    return encode_labels(labels, "edge", background)
