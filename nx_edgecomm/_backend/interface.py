"""The object that NetworkX dispatches to.

Under a priority NetworkX loads this module at its first call of any function. So nothing here,
or in what it imports, may load NumPy, SciPy or Numba before one of our functions runs.
"""

import inspect
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property
from importlib import import_module
from typing import Any

import networkx as nx

from . import excused, long_calls
from .forwarding import forwarded, holds_lazy_graph, is_community_function, plain
from .small_calls import is_left_to_networkx

# NetworkX 3.7, which added is_cover, also changed the signatures of Leiden.
_VERSION = "" if hasattr(nx.community, "is_cover") else "_before_3_7"


class _Deferred:
    """A function of this folder, whose module is imported when it is first called.

    If it declines a call, NetworkX's own code runs. A generator declines before it yields.
    """

    def __init__(self, module: str, suffix: str = "") -> None:
        self._module = module
        self._suffix = suffix

    def __set_name__(self, _: type, name: str) -> None:
        self._name = name

    @cached_property
    def _function(self) -> Any:
        return getattr(import_module(f".{self._module}", __package__), self._name + self._suffix)

    @property
    def __signature__(self) -> inspect.Signature:
        return inspect.signature(self._function)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if inspect.isgeneratorfunction(self._function):
            return self._generate(args, kwargs)
        try:
            return self._function(*args, **kwargs)
        except NotImplementedError:
            if not is_community_function(self._name):
                raise
        return forwarded(self._name)(*args, **kwargs)

    def _generate(self, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Iterator[Any]:
        with suppress(NotImplementedError):
            yield from self._function(*args, **kwargs)
            return
        yield from forwarded(self._name)(*args, **kwargs)


class Interface:
    """Our functions under NetworkX's names, and the hooks that its dispatcher calls."""

    asyn_fluidc = _Deferred("fluid")
    asyn_lpa_communities = _Deferred("propagation")
    edge_betweenness_centrality = _Deferred("betweenness")
    edge_betweenness_partition = _Deferred("betweenness")
    fast_label_propagation_communities = _Deferred("propagation")
    girvan_newman = _Deferred("betweenness")
    greedy_modularity_communities = _Deferred("greedy")
    is_cover = _Deferred("quality")
    is_partition = _Deferred("quality")
    k_clique_communities = _Deferred("cliques")
    kernighan_lin_bisection = _Deferred("bisection")
    label_propagation_communities = _Deferred("propagation")
    leiden_communities = _Deferred("louvain", _VERSION)
    leiden_partitions = _Deferred("louvain", _VERSION)
    line_graph = _Deferred("line_graph")
    louvain_communities = _Deferred("louvain")
    louvain_partitions = _Deferred("louvain")
    modularity = _Deferred("quality")
    overlapping_modularity = _Deferred("quality")
    partition_quality = _Deferred("quality")

    on_start_tests = staticmethod(excused.on_start_tests)

    def __getattr__(self, name: str) -> Callable[..., Any]:
        # Otherwise every function that we lack would raise: on a lazy line graph, or by name.
        return forwarded(name)

    @staticmethod
    def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
        """Accept what we implement, the rest of nx.community, and any call on a lazy line graph."""
        if hasattr(Interface, name) or is_community_function(name):
            return True
        return holds_lazy_graph([*args, *kwargs.values()])

    @staticmethod
    def should_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
        """Take a call unless NetworkX does it sooner. This is asked only under a priority."""
        if name == "line_graph":
            return "kind" in kwargs
        if name.startswith(("louvain", "leiden")):
            long_calls.count_search(args[0] if args else kwargs["G"])
        if name in long_calls.RULES:
            return long_calls.is_worth_taking(name, args, kwargs)
        return hasattr(Interface, name) and not is_left_to_networkx(name, args, kwargs)

    @staticmethod
    def convert_from_nx(G: nx.Graph, *_: Any, **__: Any) -> nx.Graph:
        """Return G itself, for each function to read: a cached copy would miss later edits."""
        cache = getattr(G, "__networkx_cache__", None) or {}
        cached_graphs = cache.get("backends", {})
        cached_graphs.pop("edgecomm", None)
        return G

    @staticmethod
    def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
        """Turn one of our graphs into a plain one, and pass any other result through."""
        return plain(result)


interface = Interface()
