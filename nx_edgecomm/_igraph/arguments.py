"""Read weights, options and seeds as igraph's own methods take them."""

import random
from collections.abc import Callable, Iterable
from functools import wraps
from inspect import signature
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, ParamSpec, TypeVar, cast

from .._inputs.constraints import Fixed
from .._inputs.convert import is_igraph
from .._inputs.forms import NodeLabels
from .._inputs.graph import ArrayGraph
from .._inputs.indexes import in_edge_order
from .._inputs.readers import read_igraph, with_igraph_weights
from .._inputs.values import as_column
from .._support.extras import import_extra
from .._support.seeds import Seed

if TYPE_CHECKING:
    import igraph
else:
    igraph = import_extra("igraph", "igraph")

Weights = str | Iterable[float] | None
Options = ParamSpec("Options")
Result = TypeVar("Result")

# Options of igraph's own methods, and the names that they have here.
_OUR_NAME_FOR = {
    "initial_membership": "initial",
    "objective_function": "metric",
    "resolution_parameter": "resolution",
}


def explains_unknown_options(helper: Callable[Options, Result]) -> Callable[Options, Result]:
    """Let a helper answer an unknown keyword with its own options, or our name for igraph's."""
    allowed = list(signature(helper).parameters)

    @wraps(helper)
    def checked(*args: Options.args, **options: Options.kwargs) -> Result:
        for name in options:
            if name in allowed:
                continue
            if _OUR_NAME_FOR.get(name) in allowed:
                raise TypeError(f"there is no option {name!r}; use {_OUR_NAME_FOR[name]}")
            raise TypeError(f"there is no option {name!r}; choose from {', '.join(allowed[1:])}")
        return helper(*args, **options)

    return checked


def refuse_weight(options: dict[str, Any], own: str) -> None:
    """Refuse `weight` among the options for a `method`. `own` lists the helper's own options."""
    if "weight" in options:
        raise TypeError(
            f"there is no option 'weight'; choose from weights, method, {own}, seed, n_jobs, "
            "progress and the method's own"
        )


def read_weighted(g: igraph.Graph, weights: Weights) -> ArrayGraph:
    if isinstance(g, ArrayGraph):  # which is what a scan hands to its method
        raise TypeError(
            "g must be an igraph.Graph; got ArrayGraph. Here, and as the method of "
            "consensus_communities, significance or resolution_scan, use the function that this "
            "helper runs, such as edge_louvain_communities or leiden_communities: it takes igraph "
            "graphs too"
        )
    if not is_igraph(g):
        raise TypeError(
            f"g must be an igraph.Graph; got {type(g).__name__}. The functions of nx_edgecomm "
            "itself take other graphs"
        )
    if isinstance(weights, str):
        if weights not in g.edge_attributes() and g.ecount():
            raise KeyError(f"there is no edge attribute {weights!r} among {g.edge_attributes()}")
        return read_igraph(g, weights)
    graph = read_igraph(g, None)
    if weights is None:
        return graph
    column = as_column(weights, "weights")
    if len(column) != g.ecount():
        raise ValueError(f"got {len(column)} weights for {g.ecount()} edges; each edge needs one")
    return with_igraph_weights(graph, in_edge_order(graph, weights, column))


def one_start(
    initial: NodeLabels | None, initial_membership: NodeLabels | None
) -> NodeLabels | None:
    """Return the start, which may be given under our name or under igraph's."""
    if initial is not None and initial_membership is not None:
        raise TypeError("initial_membership and initial are one option; pass only one of them")
    return initial if initial_membership is None else initial_membership


def iteration_limit(n_iterations: int | None) -> int | None:
    """Return None for a negative number, which in igraph sets no limit."""
    return None if isinstance(n_iterations, Real) and float(n_iterations) < 0 else n_iterations


def with_ids_as_edges(graph: ArrayGraph, fixed: Fixed) -> Fixed:
    """Replace each key that is the id of an edge by that edge. Others are left to be checked."""
    edges = graph.edges
    by_edge = {}
    for key, label in fixed.items():
        is_id = isinstance(key, Integral) and 0 <= int(key) < len(edges)
        edge = edges[key] if is_id else key
        if is_id and edge in fixed:
            raise ValueError(f"fixed holds edge {key} twice, also as {edge!r}; remove one of them")
        by_edge[edge] = label
    return by_edge


def igraph_seed(seed: Seed) -> Seed:
    """Return the seed or, for None, one from the generator that igraph has been given."""
    if seed is not None:
        return seed
    # igraph does not hand its generator out, but uses it to place a random point.
    state = random.getstate()
    point = igraph.Graph.GRG(1, 0).vs[0]
    if random.getstate() == state:
        return int(point["x"] * 2**53)
    # It is Python's own. Undo the draw, so that the run is the one that seed=random gives.
    random.setstate(state)
    return cast(Seed, random)
