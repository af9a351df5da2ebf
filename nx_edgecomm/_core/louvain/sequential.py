"""Louvain and Leiden by sequential local moving: each group sees the moves before its own."""

from collections.abc import Iterator

from ..base.arrays import Indices, index_range
from ..base.labels import count_labels, factorize, pair_keys
from .constraints import Constraints, constrain
from .multilevel import Search, last
from .objective import Objective
from .starts import has_few_owners, isolate_unlinked, node_start, owners_of, starts_from_nodes

LOUVAIN_THRESHOLD = 1e-7  # the defaults
LEIDEN_THRESHOLD = 1e-5

# A start with this many edges per community is merged at once: moving single edges first would
# take long, and hardly change which communities merge.
_COARSE = 64
_MOST_TRIES = 8
# On a large graph some part always gains a little, so Leiden would take dozens of iterations
# to meet the threshold. From this many edges on, it ends when one adds this share to the others.
_TAIL_FROM = 250_000
_TAIL = 0.15
_NODE_TAIL = 0.01  # on com-dblp this gives up 0.001 of modularity, and two thirds of the time


def sequential_louvain(
    objective: Objective, search: Search, start: Indices | None, threshold: float
) -> Iterator[Indices]:
    """Return the levels of Louvain. Without a start, many edges begin from their nodes."""
    level = objective.level
    of_edges = objective.kind != "A"
    if start is not None:
        if count_labels(start) < start.size:
            stars = (
                owners_of(objective) if starts_from_nodes(objective) else index_range(level.size)
            )
            start = search.loosen(level, start, stars)
        return search.louvain(level, start, threshold, connected=of_edges)
    if not starts_from_nodes(objective):
        return search.louvain(level, index_range(level.size), threshold, connected=of_edges)

    owners = owners_of(objective)
    start = node_start(objective, search, owners)
    may_be_trapped = has_few_owners(objective, owners)
    del owners
    is_coarse = level.size >= _COARSE * count_labels(start)
    levels = search.louvain(level, start, threshold, skip_first_moves=is_coarse, connected=True)
    if not may_be_trapped:
        return levels

    # Also try the paper's start, with parallel edges as one. Few bundles allow several tries.
    edges = objective.copies.edges
    pairs = pair_keys(edges.sources, edges.targets, ordered=False)
    bundles = isolate_unlinked(objective, factorize(pairs))
    size = level.size // count_labels(bundles)
    tries = [
        search.louvain(level, bundles, threshold, skip_first_moves=size > 1, connected=True)
        for _ in range(min(size, _MOST_TRIES))
    ]
    finished = map(list, [levels, *tries])
    return iter(max(finished, key=lambda each: level.quality(each[-1])))


def sequential_leiden(
    objective: Objective,
    search: Search,
    start: Indices | None,
    threshold: float,
    n_iterations: int | None,
    constraints: Constraints | None,
) -> Iterator[Indices]:
    """Return the levels of Leiden. Without a start, many edges begin from Louvain's result."""
    level = objective.level
    owners = None
    if starts_from_nodes(objective):
        if start is None:
            start = last(sequential_louvain(objective, search, None, threshold))
        start = isolate_unlinked(objective, start)
        owners = owners_of(objective)
    elif start is None:
        start = index_range(level.size)

    settled = 0.0
    asks_for_more = n_iterations is not None or threshold < LEIDEN_THRESHOLD
    if objective.edges.size >= _TAIL_FROM and not asks_for_more:
        settled = _NODE_TAIL if owners is None else _TAIL
    if constraints is None:
        return search.leiden(level, start, threshold, n_iterations, owners, settled)

    groups, level, start, owners = constrain(search, level, start, owners, constraints)
    levels = search.leiden(level, start, threshold, n_iterations, owners, settled)
    return (labels[groups] for labels in levels)
