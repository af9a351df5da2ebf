"""What a node method maximises on a graph, which may be a lazy line graph."""

from collections.abc import Callable, Hashable

import numpy as np

from .._core.base.adjacency import adjacency, matrix_edges
from .._core.base.arrays import Edges
from .._core.louvain.objective import Objective
from .._inputs.convert import convert
from .._inputs.forms import GraphLike
from .._inputs.graph import ArrayGraph, arrays_of
from .._inputs.wrappers import unwrap_if
from .._linegraph.lazy_graph import LineRecipe
from .._linegraph.lines import Lines
from .._linegraph.products import longer_walks
from .._support.choices import METRICS, Metric
from .._support.options import check_amount, check_choice, check_resolution
from .._support.size_guard import MAX_EDGES, check_max_edges


def node_objective(
    G: GraphLike,
    weight: Hashable,
    resolution: float,
    *,
    metric: Metric = "modularity",
    steps: int = 1,
    max_edges: int | None = MAX_EDGES,
    read: Callable[..., ArrayGraph] = convert,
) -> tuple[ArrayGraph, Objective]:
    """Return a graph that names the nodes, and the objective of their partitions."""
    resolution = check_resolution(resolution)
    metric = check_choice("metric", metric, METRICS)
    steps = check_amount("steps", steps)
    max_edges = check_max_edges(max_edges)
    recipe = unwrap_if(G, LineRecipe)
    if recipe is not None and steps == 1:
        implied = _implied(recipe.lines, weight)
        if implied is not None:  # the edge engine runs, and the line graph is not built
            edges, kind = implied
            return recipe.bare_nodes(), Objective(edges, kind, resolution, metric)
    graph = read(G, weight=weight)
    edges = arrays_of(graph)
    if steps > 1:
        walks = longer_walks(adjacency(edges), steps, edges.directed, max_edges)
        edges = matrix_edges(walks, edges.directed)
    return graph, Objective(edges, "A", resolution, metric)


def unbuilt_nodes(G: GraphLike, weight: Hashable, steps: int) -> ArrayGraph | None:
    """Return the nodes of a lazy line graph that node methods need not build, or else None."""
    recipe = unwrap_if(G, LineRecipe)
    if recipe is None or steps != 1 or _implied(recipe.lines, weight) is None:
        return None
    return recipe.bare_nodes()


def _implied(lines: Lines, weight: Hashable) -> tuple[Edges, str] | None:
    """Return the edges and the kind that give this line graph under this weight, if any do."""
    graph = lines.graph
    kind = lines.kind
    edges = arrays_of(graph)
    if weight == "weight" and not lines.directed:
        return edges, kind
    if weight is None and kind in ("C", "D") and not graph.is_multigraph():
        # Without its weights, either is the plain line graph. A loop must touch its node once.
        weights = np.where(edges.sources == edges.targets, 0.5, 1.0)
        weights[edges.scaled_weights() == 0] = 0.0
        return edges._replace(weights=weights), "C"
    return None
