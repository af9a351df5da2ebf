"""Read weights, options and seeds as igraph's own methods take them."""

import random
from collections.abc import Callable, Iterable
from inspect import signature
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, cast

from .._inputs.constraints import Fixed
from .._inputs.convert import is_igraph
from .._inputs.forms import NodeLabels
from .._inputs.graph import ArrayGraph
from .._inputs.indexes import in_edge_order
from .._inputs.layers import layer_numbers
from .._inputs.readers import read_igraph, with_igraph_weights
from .._inputs.values import as_column
from .._support.extras import import_extra
from .._support.seeds import Seed

if TYPE_CHECKING:
    import igraph
else:
    igraph = import_extra("igraph", "igraph")

Weights = str | Iterable[float] | None

# Options of igraph's own methods, and the names that they have here.
_OUR_NAME_FOR = {
    "initial_membership": "initial",
    "objective_function": "metric",
    "resolution_parameter": "resolution",
}


def forwarded(options: dict[str, Any], own: str) -> dict[str, Any]:
    """Return the options of a function that runs a `method`, whose `own` options are listed."""
    if "weight" in options:
        raise TypeError(
            f"there is no option 'weight'; choose from weights, method, {own}, seed, n_jobs, "
            "progress and the method's own"
        )
    if options.get("seed") is None:
        return {**options, "seed": _seed_from_igraph()}
    return options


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


def with_start(options: dict[str, Any], initial_membership: NodeLabels | None) -> dict[str, Any]:
    """Return the options with igraph's ``initial_membership`` as our ``initial``."""
    if initial_membership is None:
        return options
    if options.get("initial") is not None:
        raise TypeError("initial_membership and initial are one option; pass only one of them")
    return options | {"initial": initial_membership}


def with_layer_values(
    g: igraph.Graph, graph: ArrayGraph, options: dict[str, Any]
) -> dict[str, Any]:
    """Return the options with `layer` read from g, because `graph` has no attributes."""
    held = getattr(options.get("method"), "keywords", {})  # by a functools.partial
    layer = options.get("layer", held.get("layer"))
    return options if layer is None else options | {"layer": layer_numbers(g, graph, layer)}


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


def options_for(function: Callable[..., Any], options: dict[str, Any]) -> dict[str, Any]:
    """Check the options against the function that documents them, and apply igraph's habits."""
    allowed = [name for name in signature(function).parameters if name not in ("G", "weight")]
    unknown = [name for name in options if name not in allowed]
    if unknown and _OUR_NAME_FOR.get(unknown[0]) in allowed:
        raise TypeError(f"there is no option {unknown[0]!r}; use {_OUR_NAME_FOR[unknown[0]]}")
    if unknown:
        raise TypeError(
            f"there is no option {unknown[0]!r}; choose from weights, {', '.join(allowed)}"
        )
    n_iterations = options.get("n_iterations")
    if isinstance(n_iterations, Real) and float(n_iterations) < 0:
        options = {**options, "n_iterations": None}
    if "seed" in allowed and options.get("seed") is None:
        options = {**options, "seed": _seed_from_igraph()}
    return options


def _seed_from_igraph() -> Seed:
    """Return a seed from the generator that was given to igraph.set_random_number_generator."""
    # igraph does not hand its generator out, but uses it to place a random point.
    state = random.getstate()
    point = igraph.Graph.GRG(1, 0).vs[0]
    if random.getstate() == state:
        return int(point["x"] * 2**53)
    # It is Python's own. Undo the draw, so that the run is the one that seed=random gives.
    random.setstate(state)
    return cast(Seed, random)
