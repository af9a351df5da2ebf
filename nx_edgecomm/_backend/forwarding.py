"""The way back to NetworkX's own code. Nothing heavy may load here: see interface.py."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import networkx as nx


def is_ours(item: object) -> bool:
    """Return whether an item is an ArrayGraph or a lazy line graph, without importing either."""
    return getattr(type(item), "__networkx_backend__", None) == "edgecomm"


def plain(item: Any) -> Any:
    """Turn one of our graphs into one of NetworkX, and return anything else as it is."""
    return item.to_networkx() if is_ours(item) else item


def forwarded(name: str) -> Callable[..., Any]:
    """Return NetworkX's own function, which will see a graph of ours as a plain graph."""
    function = _registry().get(name)
    if function is None:
        raise AttributeError(f"the edgecomm backend has no attribute {name!r}")
    if not is_community_function(name):  # it gets only lazy line graphs, which NetworkX can read
        return partial(function, backend="networkx")

    def call(*args: Any, **kwargs: Any) -> Any:
        options = {key: plain(value) for key, value in kwargs.items()}
        return function(*map(plain, args), **options, backend="networkx")

    return call


def is_community_function(name: str) -> bool:
    """Return whether this is in nx.community or is betweenness, and NetworkX has code for it."""
    function = _registry().get(name)
    if function is None or "networkx" not in function.backends:
        return False
    return hasattr(nx.community, name) or name == "edge_betweenness_centrality"


def holds_lazy_graph(arguments: Iterable[Any]) -> bool:
    """Return whether any argument is a lazy line graph, or a list or tuple with one in it."""
    for argument in arguments:
        items = argument if isinstance(argument, list | tuple) else [argument]
        if any(isinstance(item, nx.Graph) and is_ours(item) for item in items):
            return True
    return False


def _registry() -> dict[str, Any]:
    """Return NetworkX's dispatchable functions by name."""
    return getattr(nx.utils.backends, "_registered_algorithms", {})
