"""The methods that equal NetworkX's, which a priority takes only once they have cost enough.

Each rule guesses NetworkX's seconds from the size of the call. The guesses for one kernel add up.
We take over when their sum passes what it costs to load the kernel, or to compile it if it is not
cached. Nothing heavy may load before that: see interface.py.
"""

import sys
from collections import defaultdict
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

import networkx as nx

# All figures are seconds, measured on one machine. Only their ratios matter.
_LOADING = 0.6  # of NumPy, Numba and a cached kernel
_COMPILING = 3.0  # 1.3 to 3 for each method
_TOO_SHORT = 0.002  # a call for which reading the graph and setting up would not pay
_PLAIN_SEARCH = 50e-6  # for each edge, in our Louvain as plain Python
_REMOVALS = 5  # of edges, until a component splits

_spent: dict[str, float] = defaultdict(float)  # by kernel


class _Cost(NamedTuple):
    seconds: float
    kernel: str  # the largest that the call needs, by its place in _core.classic


def is_worth_taking(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool:
    """Return whether we should run this call. If so, its kernels will not run as plain Python."""
    try:
        seconds, kernel = RULES[name](*args, **kwargs)
    except (AttributeError, TypeError, ValueError):  # odd input, which NetworkX will judge
        return False
    _spent[kernel] += seconds
    if seconds < _TOO_SHORT or (_spent[kernel] < _LOADING and not _is_loaded()):
        return False

    from .._core.base import jit

    module, _, function = f".._core.classic.{kernel}".rpartition(".")
    if jit.policy.mode == "python":
        return False
    if getattr(import_module(module, __package__), function).is_cached():
        jit.policy.uses_cache = True
        return True
    if _spent[kernel] >= _COMPILING:
        jit.always_compile()
    return _spent[kernel] >= _COMPILING


def count_search(G: nx.Graph) -> None:
    """Note a search that a priority takes at any size, and load the cache once those add up."""
    if _is_loaded() or not isinstance(G, nx.Graph):
        return
    _spent["searches"] += _PLAIN_SEARCH * G.number_of_edges()
    if _spent["searches"] > _LOADING / 4:
        from .._core.base import jit

        jit.policy.uses_cache = True


def _is_loaded() -> bool:
    """Return whether this process runs compiled kernels already."""
    jit = sys.modules.get(f"{__name__.partition('.')[0]}._core.base.jit")
    return jit is not None and (jit.policy.uses_cache or jit.policy.mode == "compiled")


def _betweenness(
    G: nx.Graph, k: int | None = None, normalized: bool = True, weight: Any = None, seed: Any = None
) -> _Cost:
    steps = (len(G) if k is None else k) * (len(G) + 2 * G.number_of_edges())
    if weight is None:
        return _Cost(0.25e-6 * steps, "betweenness.add_by_hops")
    return _Cost(0.0 if callable(weight) else 0.45e-6 * steps, "betweenness.add_by_lengths")


def _girvan_newman(G: nx.Graph, most_valuable_edge: Any = None) -> _Cost:
    # Only the first split is sure to be wanted. If NetworkX goes on for long, we get its calls of
    # edge_betweenness_centrality.
    return _partition(G, 2 if most_valuable_edge is None else 1)


def _partition(G: nx.Graph, number_of_sets: int, *, weight: Any = None) -> _Cost:
    seconds, kernel = _betweenness(G, weight=weight)
    n_splits = number_of_sets - 1 if 1 < number_of_sets < len(G) else 0
    return _Cost(n_splits * _REMOVALS * seconds, kernel)


def _greedy(G: nx.Graph, *_: Any, **__: Any) -> _Cost:
    return _Cost(30e-6 * G.number_of_edges() + 1e-6 * _count_wedges(G), "greedy.merge_best")


def _cliques(G: nx.Graph, k: int, cliques: Any = None) -> _Cost:
    seconds = 5e-6 * G.number_of_edges() + 0.3e-6 * _count_wedges(G)
    return _Cost(seconds, "cliques.faces.join_faces")


def _fluid(G: nx.Graph, *_: Any, **__: Any) -> _Cost:
    return _Cost(10e-6 * G.number_of_edges(), "fluid.sweep")


def _bisection(G: nx.Graph, *_: Any, **__: Any) -> _Cost:
    # NetworkX takes quadratic time to draw its start.
    return _Cost(5e-6 * G.number_of_edges() + 5e-9 * len(G) ** 2, "bisection.swap_all")


def _count_wedges(G: nx.Graph) -> int:
    """Return the sum of the squared degrees."""
    return sum(degree * degree for _, degree in G.degree)


RULES: dict[str, Callable[..., _Cost]] = {
    "asyn_fluidc": _fluid,
    "edge_betweenness_centrality": _betweenness,
    "edge_betweenness_partition": _partition,
    "girvan_newman": _girvan_newman,
    "greedy_modularity_communities": _greedy,
    "k_clique_communities": _cliques,
    "kernighan_lin_bisection": _bisection,
}
