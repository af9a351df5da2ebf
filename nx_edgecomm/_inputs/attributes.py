"""Read and write labels as edge attributes of the user's own graph."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from .convert import is_igraph, read_graph
from .edge_labels import matching_advice, require_every_edge
from .graph import ArrayGraph, names_of
from .names import ABSENT, Names, match_nodes
from .node_ids import NodeIds, vertex_ids
from .values import is_missing


def read_attribute(G: Any, name: Hashable) -> list[Any]:
    """Return the attribute of each edge, in order; None where it is absent."""
    if isinstance(G, nx.Graph):
        return [value for *_, value in G.edges(data=name)]
    if is_igraph(G):
        return list(G.es[name]) if name in G.edge_attributes() else [None] * G.ecount()
    raise TypeError(
        f"only NetworkX and igraph graphs have edge attributes; got {type(G).__name__}. "
        "Use the labels array or to_pandas() instead"
    )


def with_absent_as(label: Hashable, values: list[Any], G: Any) -> list[Any]:
    """Give this label to the edges that lack the attribute, also after a trip through a file."""
    # In a column of text, igraph writes None as "None", and reads what is absent as "".
    absent = ("None", "") if is_igraph(G) else ()
    return [label if is_missing(value) or value in absent else value for value in values]


def write_labels(G: Any, name: Hashable, labelled: ArrayGraph, labels: list[Any]) -> None:
    """Write all the labels, or none if G lacks one of the edges. None removes the attribute."""
    values = read_attribute(G, name)
    positions = names_of(read_graph(G, None)).positions_in(names_of(labelled))
    require_every_edge(labelled, positions)
    if is_igraph(G):
        pairs = zip(positions.tolist(), values, strict=True)
        G.es[name] = [old if at == ABSENT else labels[at] for at, old in pairs]
        return
    for (*_, data), at in zip(G.edges(data=True), positions.tolist(), strict=True):
        if at != ABSENT:
            _store(data, name, labels[at])
    _forget_copies(G)


def write_node_values(G: Any, labelled: Names, columns: dict[str, list[Any]]) -> None:
    """Write all the columns, or none if G lacks one of the nodes. None removes an attribute."""
    if not isinstance(G, nx.Graph) and not is_igraph(G):
        raise TypeError(
            f"only NetworkX and igraph graphs have node attributes; got {type(G).__name__}. "
            "Use node_table() instead"
        )
    held = vertex_ids(G) if is_igraph(G) else NodeIds(list(G))
    positions = match_nodes(labelled.ids, held)
    if (positions == ABSENT).any():
        node = labelled.titles[np.argmin(positions)]
        raise ValueError(f"node {node!r} is not in this graph; {matching_advice(labelled)}")
    nodes = np.fromiter(held.nodes, object)[positions].tolist()
    if is_igraph(G):
        for name, values in columns.items():
            G.vs.select(nodes)[name] = values
        return
    for name, values in columns.items():
        for node, value in zip(nodes, values, strict=True):
            _store(G.nodes[node], name, value)
    _forget_copies(G)


def _store(data: dict[Hashable, Any], name: Hashable, value: Any) -> None:
    if value is None:  # which graph files cannot hold
        data.pop(name, None)
    else:
        data[name] = value


def _forget_copies(G: nx.Graph) -> None:
    """Drop the converted copies that other backends keep of G, which no longer match it."""
    cache = getattr(G, "__networkx_cache__", None)
    if cache:
        cache.clear()
