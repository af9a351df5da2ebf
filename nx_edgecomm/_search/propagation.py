"""Label propagation on nodes and on arcs, for every caller."""

from .._core.base.arrays import Indices
from .._core.propagation.arc_graph import implicit_line_graph
from .._core.propagation.arcs import Support, propagate_arcs
from .._core.propagation.nodes import neighbor_rows, propagate
from .._inputs.graph import ArrayGraph, arrays_of
from .._linegraph.lines import Lines
from .._support.options import check_optional_count
from .._support.progress import progress_bar
from .._support.seeds import Seed, make_rng
from .._support.warning import warn


def propagated_labels(
    graph: ArrayGraph,
    *,
    both_ways: bool = False,
    loyal: bool = True,
    max_iterations: int | None = 100,
    seed: Seed = None,
    progress: bool = False,
) -> Indices:
    """Return each node's label. With both_ways, a node also hears the arcs that enter it.

    Unless `loyal`, a node draws among the labels that tie, even if its own is one of them.
    """
    max_iterations = check_optional_count("max_iterations", max_iterations)
    rng = make_rng(seed)
    neighbors = neighbor_rows(arrays_of(graph), both_ways=both_ways)
    symmetric = both_ways or not graph.is_directed()
    with progress_bar(progress, "label propagation") as tick:
        labels, settled = propagate(
            neighbors,
            rng,
            symmetric=symmetric,
            loyal=loyal,
            max_iterations=max_iterations,
            tick=tick,
        )
    if not settled:
        warn_unsettled(max_iterations)
    return labels


def warn_unsettled(max_iterations: int | None) -> None:
    warn(
        f"labels were still changing when max_iterations={max_iterations} stopped label "
        "propagation; a higher limit may let them settle",
        RuntimeWarning,
    )


def arc_labels(
    lines: Lines,
    max_iterations: int | None,
    seed: Seed,
    n_jobs: int = 1,
    progress: bool = False,
    *,
    joint: bool = False,
) -> tuple[Indices, Support]:
    """Return each arc's label, or with `joint` each edge's, and the weight that supports it."""
    rng = make_rng(seed)
    size = lines.size // 2 if joint else lines.size
    with progress_bar(progress, "ALP") as tick:
        graph, positions = implicit_line_graph(lines.walk(n_jobs, tick), size, joint=joint)
        labels, support, settled = propagate_arcs(
            graph, positions, size, rng, max_iterations, n_jobs, tick
        )
    if not settled:
        warn_unsettled(max_iterations)
    return labels, support
