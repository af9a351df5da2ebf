"""Read the options `layer` and `coupling`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias

import networkx as nx

from .._core.base.arrays import Indices
from .._core.base.layers import Layers
from .._support.options import check_number
from .._support.warning import warn
from .attributes import read_attribute
from .convert import is_igraph
from .graph import ArrayGraph, names_of
from .indexes import edge_keys
from .names import Names
from .per_edge import read_per_edge
from .values import Column, encode, first_missing, is_collection

# The name of an edge attribute, or a value for each edge.
Layer: TypeAlias = Hashable | Iterable[Hashable] | Mapping[Any, Hashable]

COUPLING = 0.3  # the default


def read_layers(
    G: Any, graph: ArrayGraph, layer: Layer, coupling: float, kind: str
) -> Layers | None:
    """Return the layers of `graph`, which was read from G; None if they would change nothing."""
    coupling = check_number("coupling", coupling, high=1)
    if layer is None:
        return None
    if kind == "E1":
        raise ValueError("kind E1 takes no layers; use kind='E', 'C' or 'D', or leave out layer")
    of_edge = layer_numbers(G, graph, layer)
    return Layers(of_edge, coupling) if coupling < 1 and of_edge.any() else None


def layer_numbers(G: Any, graph: ArrayGraph, layer: Layer) -> Indices:
    """Return the layer of each edge, numbered from 0."""
    names = names_of(graph)
    column = read_per_edge(layer, names, "layer") if is_collection(layer) else _attribute(G, layer)
    if isinstance(G, nx.Graph) and _is_table_column(layer, names):
        warn(
            "layer is read in the order of G.edges, which is not that of a table from which G was "
            "made; pass the name of an edge attribute, or .to_numpy() if the order is right"
        )
    try:
        numbers, distinct = encode(column)
    except TypeError as error:
        raise TypeError(
            f"a layer must be hashable, such as a text or a number: {error}. Give a pair that is "
            "in several layers one parallel edge for each"
        ) from None
    position = first_missing(numbers, distinct)
    if position is not None:
        what = "layer" if is_collection(layer) else f"layer in the attribute {layer!r}"
        raise ValueError(
            f"edge {names.edge_at(position)!r} has no {what} (it is absent, None or NaN); give "
            "every edge a layer, or leave such edges out"
        )
    return numbers


def recorded_layers(layer: Layer, coupling: float) -> dict[str, Any]:
    """Return the two options as a result records them, or nothing if there are no layers."""
    if layer is None:
        return {}
    return {"layer": "given" if is_collection(layer) else layer, "coupling": float(coupling)}


def _is_table_column(values: Any, names: Names) -> bool:
    """Return whether this is a Series of pandas or Polars, which goes by row."""
    return type(values).__name__ == "Series" and edge_keys(values, names) is None


def _attribute(G: Any, name: Any) -> Column:
    if not isinstance(G, nx.Graph) and not is_igraph(G):
        raise TypeError(
            f"layer={name!r} names an edge attribute, which a {type(G).__name__} does not have; "
            "pass one value for each edge, such as a column of your table"
        )
    return read_attribute(G, name)
