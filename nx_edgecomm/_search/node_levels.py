"""Node Louvain and Leiden for every caller: options are checked at once, levels found on demand."""

import sys
from collections.abc import Callable, Hashable, Iterator
from itertools import islice
from typing import NamedTuple

from .._core.base.arrays import Indices
from .._core.choice import leiden_start
from .._core.louvain.multilevel import Search
from .._core.louvain.objective import Objective
from .._core.louvain.sequential import (
    LEIDEN_THRESHOLD,
    LOUVAIN_THRESHOLD,
    sequential_leiden,
    sequential_louvain,
)
from .._inputs.constraints import Fixed, read_constraints
from .._inputs.convert import convert
from .._inputs.forms import GraphLike, NodeLabels
from .._inputs.graph import ArrayGraph
from .._inputs.node_labels import read_node_start
from .._support.choices import Metric
from .._support.options import check_number, check_optional_count
from .._support.seeds import Seed
from .._support.size_guard import MAX_EDGES
from .node_objective import node_objective
from .running import run_lazily


class NodeSearch(NamedTuple):
    """A search that is ready to run."""

    graph: ArrayGraph  # names the nodes
    objective: Objective
    levels: Iterator[Indices]


def louvain_search(
    G: GraphLike,
    *,
    resolution: float = 1,
    threshold: float = LOUVAIN_THRESHOLD,
    max_level: int | None = None,
    initial: NodeLabels | None = None,
    steps: int = 1,
    weight: Hashable = "weight",
    max_edges: int | None = MAX_EDGES,
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    read: Callable[..., ArrayGraph] = convert,
) -> NodeSearch:
    """Prepare Louvain, with the options of louvain_communities."""
    graph, objective = node_objective(
        G, weight, resolution, steps=steps, max_edges=max_edges, read=read
    )
    start = read_node_start(graph, initial)
    threshold = check_number("threshold", threshold)
    max_level = check_optional_count("max_level", max_level, high=sys.maxsize)

    def run(search: Search) -> Iterator[Indices]:
        return islice(sequential_louvain(objective, search, start, threshold), max_level)

    return NodeSearch(graph, objective, run_lazily(run, "Louvain", seed, n_jobs, progress))


def leiden_search(
    G: GraphLike,
    *,
    metric: Metric = "modularity",
    resolution: float = 1,
    threshold: float = LEIDEN_THRESHOLD,
    n_iterations: int | None = None,
    initial: NodeLabels | None = None,
    fixed: Fixed | None = None,
    max_size: int | None = None,
    weight: Hashable = "weight",
    seed: Seed = None,
    n_jobs: int = 1,
    progress: bool = False,
    read: Callable[..., ArrayGraph] = convert,
) -> NodeSearch:
    """Prepare Leiden, with the options of leiden_communities."""
    graph, objective = node_objective(G, weight, resolution, metric=metric, read=read)
    constraints, _ = read_constraints(graph, "node", fixed, max_size)
    given = read_node_start(graph, initial)
    threshold = check_number("threshold", threshold)
    n_iterations = check_optional_count("n_iterations", n_iterations)

    def run(search: Search) -> Iterator[Indices]:
        start, _ = leiden_start(objective, search, given, threshold)  # a lazy line graph has edges
        return sequential_leiden(objective, search, start, threshold, n_iterations, constraints)

    return NodeSearch(graph, objective, run_lazily(run, "Leiden", seed, n_jobs, progress))
