"""Decline the input that NetworkX accepts and we do not, so that NetworkX can take over.

A function declines a call by raising NotImplementedError: see interface.py.
"""

from collections.abc import Hashable
from numbers import Integral

import networkx as nx

from .._inputs.convert import convert, read_graph
from .._inputs.graph import ArrayGraph
from .._inputs.values import WeightRangeError
from .._support.options import check_number, check_resolution
from .forwarding import is_ours


def read_or_decline(G: nx.Graph | ArrayGraph, weight: Hashable) -> ArrayGraph:
    """Convert the graph, or decline it if NetworkX may be able to read what we cannot."""
    if isinstance(G, ArrayGraph):  # it holds one attribute, so asking for another earns a warning
        return convert(G, weight=weight)
    try:
        return read_graph(G, weight)
    except (WeightRangeError, OverflowError) as error:
        raise NotImplementedError(str(error)) from error
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        # A function as the weight, numbers of a strange type, a subclass with its own storage.
        if is_ours(G) or (isinstance(error, ValueError) and _has_non_number(G, weight)):
            raise
        raise NotImplementedError(f"cannot read this graph: {error}") from error


def _has_non_number(G: nx.Graph, weight: Hashable) -> bool:
    """Return whether some weight has no arithmetic. NetworkX would fail too, and less clearly."""
    if not isinstance(G, nx.Graph):
        return True
    values = (value for *_, value in G.edges(data=weight, default=1))
    return any(isinstance(value, str) or not hasattr(value, "__truediv__") for value in values)


def check_or_decline(resolution: float, threshold: float = 0.0) -> None:
    """Decline a resolution or a threshold that our own functions would refuse."""
    try:
        check_resolution(resolution)
        check_number("threshold", threshold)
    except (ValueError, OverflowError) as error:
        raise NotImplementedError(str(error)) from error


def check_max_level(max_level: int | None) -> None:
    """Refuse what NetworkX refuses, and decline what only acts as an integer, such as True."""
    if max_level is None:
        return
    is_integer = isinstance(max_level, Integral) and not isinstance(max_level, bool)
    if max_level <= 0 or not hasattr(max_level, "__index__"):
        raise ValueError("max_level argument must be a positive integer or None")
    if not is_integer:
        raise NotImplementedError(f"max_level must be a plain integer; got {max_level!r}")
