"""Decide what makes a node of one graph the same as a node of another.

That is the node itself, except in igraph: it numbers each graph's vertices anew, and their
`name` attribute tells who they are.
"""

from collections.abc import Collection, Hashable
from typing import Any, NamedTuple

from .values import as_members, is_missing


class NodeIds(NamedTuple):
    """The nodes of a graph or of a partition."""

    nodes: Collection[Any]
    titles: list[Any] | None = None  # the names of igraph's vertices, whose nodes are ids

    def distinct_names(self) -> list[Hashable] | None:
        """Return each vertex's name, or its id if it has none. None unless they all differ."""
        if self.titles is None:
            return None
        pairs = zip(self.nodes, self.titles, strict=True)
        try:
            names = [node if is_missing(title) else title for node, title in pairs]
            return names if len(set(names)) == len(names) else None
        except (TypeError, ValueError):  # lists or arrays, which are no names
            return None


def vertex_ids(g: Any) -> NodeIds:
    """Return the vertices of an igraph graph."""
    titles = g.vs["name"] if "name" in g.vertex_attributes() else None
    return NodeIds(range(g.vcount()), titles)


def clustered_ids(communities: Any) -> NodeIds | None:
    """Return the vertices of igraph's VertexClustering or VertexCover; None for anything else."""
    g: Any = getattr(communities, "graph", None)
    if not hasattr(g, "vertex_attributes") or getattr(communities, "n", None) != g.vcount():
        return None
    return vertex_ids(g)


def comparable(first: NodeIds, second: NodeIds) -> tuple[Collection[Any], Collection[Any]]:
    """Return a key for each node of both. Two keys are equal if they stand for one node."""
    if first.titles is second.titles:
        return first.nodes, second.nodes
    first_names = first.distinct_names()
    second_names = second.distinct_names()
    if first_names is None or second_names is None:
        return (
            _better_keys(first.nodes, first_names, second.nodes),
            _better_keys(second.nodes, second_names, first.nodes),
        )
    if _texts(first) == _texts(second):  # the same vertices, perhaps after a trip through a file
        return first.nodes, second.nodes
    return first_names, second_names


def _better_keys(
    ids: Collection[Any], names: list[Hashable] | None, others: Collection[Any]
) -> Collection[Any]:
    """Return the names if the other nodes hold more of them than of the ids, and else the ids."""
    if names is None:
        return ids
    held = set(as_members(others))
    return names if len(held.intersection(names)) > len(held.intersection(ids)) else ids


def _texts(ids: NodeIds) -> list[str]:
    return list(map(str, ids.titles or ()))
