"""Inference from the top: split each piece, and then each group against its own null model."""

from functools import partial

import numpy as np
import scipy

from ..base.arrays import Flags, Floats, Indices, index_range, sum_by
from ..base.labels import (
    BACKGROUND,
    compact_groups,
    count_labels,
    keep_groups,
    replace_labels,
)
from ..base.threads import map_parts
from ..louvain.multilevel import Search
from .blocks.rewiring_test import significant_blocks
from .blocks.search import find_blocks
from .choosing import best_of_both, block_labels
from .logs import ROUNDING
from .overlapping.group_moves import dissolve_groups
from .overlapping.memberships import joined_labels
from .overlapping.search import find_cover
from .overlapping.state import new_state, savings
from .pieces import NEARLY_ALL, Pieces, find_pieces
from .quality import Model, label_savings
from .simple_graph import SimpleGraph
from .subgraphs import Batch, search_apart

# A group is opened if its parts save this many nats for each edge that leaves it. Most real groups
# have some structure inside, but one that hardly touches the rest is a graph of its own.
_NATS_PER_BOUNDARY_EDGE = 4.0


def infer_labels(graph: SimpleGraph, model: Model, search: Search) -> Indices:
    """Return the group of each edge, or BACKGROUND."""
    pieces = find_pieces(graph, search)
    n_pieces = pieces.sizes.size
    by_rewiring: list[int] = []

    def find(batch: Batch, search: Search) -> Indices:
        groups, _ = split(batch.graph, model, search)
        if model != "overlapping":
            is_unsplit = batch.graph.count_groups(groups) == 0
            tested = significant_blocks(batch.graph, is_unsplit, n_pieces, search)
            if model == "auto" and count_labels(tested):  # as in best_of_both(), blocks may overlap
                tested = joined_labels(batch.graph, tested, index_range(batch.graph.n_nodes))
            groups = batch.graph.replace_where(is_unsplit, groups, tested)
            by_rewiring.append(count_labels(tested))
        return _opened(batch.graph, groups, model, search)

    labels = search_apart(find, graph, pieces.labels, search)
    if n_pieces < 2:
        return labels

    labels = _with_whole_pieces(graph, pieces, labels, model)
    at_cuts = graph.nodes_of(pieces.labels == BACKGROUND)
    if at_cuts.size and model != "blocks":  # a cut may have parted a node from one of its groups
        labels = joined_labels(graph, labels, at_cuts, search.n_jobs)

    # Pieces that are too small to save anything apart may do so together.
    if any(by_rewiring) or pieces.sizes.max() >= NEARLY_ALL * graph.n_edges:
        return labels
    if label_savings(graph, labels, model)[0] <= ROUNDING:
        labels, _ = split(graph, model, search)
    return labels


def split_each(graph: SimpleGraph, model: Model, search: Search) -> Indices:
    """Return the groups inside each subgraph, however little they save."""

    def find(batch: Batch, search: Search) -> Indices:
        # On real graphs a quick search gives levels that are as good, in two thirds of the time.
        return split(batch.graph, model, search, quick=True)[0]

    _, could_open = _opening_thresholds(graph, graph.edge_subgraph)
    return search_apart(find, graph, keep_groups(graph.edge_subgraph, could_open), search)


def split(
    graph: SimpleGraph, model: Model, search: Search, *, quick: bool = False
) -> tuple[Indices, Floats]:
    """Search each subgraph once. Return the labels, and what they save in each subgraph."""
    fallback = graph.no_groups()
    if model == "overlapping":
        labels = find_cover(graph, search)
    elif model == "blocks":
        labels = block_labels(graph, find_blocks(graph, search))
    else:
        fallback, blocks = _cover_and_blocks(graph, search, quick)
        labels = best_of_both(graph, fallback, blocks, search.n_jobs)

    saved = label_savings(graph, labels, model)
    saves_nothing = (saved <= ROUNDING) & (graph.count_groups(labels) > 0)
    if saves_nothing.any():
        labels = graph.replace_where(saves_nothing, labels, fallback)
        saved = label_savings(graph, labels, model)
    return labels, saved


def _cover_and_blocks(graph: SimpleGraph, search: Search, quick: bool) -> list[Indices]:
    """Search under both models, side by side if there are threads."""
    tasks = [
        partial(find_cover, graph, search, quick=quick),
        partial(find_blocks, graph, *search.forks(1), quick=quick),
    ]
    return map_parts(lambda _, task: task(), tasks, search.n_jobs)


def _opened(graph: SimpleGraph, labels: Indices, model: Model, search: Search) -> Indices:
    """Replace each group that has clear groups inside by those, and so on downward."""
    thresholds, could_open = _opening_thresholds(graph, labels)

    def find(batch: Batch, search: Search) -> Indices:
        whole = batch.graph.edge_subgraph
        parts, saved = split(batch.graph, model, search, quick=True)
        opens = (batch.graph.count_groups(parts) > 1) & (saved > thresholds[batch.labels])
        if not opens.any():
            return whole
        parts = compact_groups(np.where(opens[whole], parts, BACKGROUND))
        return batch.graph.replace_where(opens, whole, _opened(batch.graph, parts, model, search))

    tried = keep_groups(labels, could_open)
    is_tried = tried != BACKGROUND
    return replace_labels(labels, is_tried, search_apart(find, graph, tried, search)[is_tried])


def _opening_thresholds(graph: SimpleGraph, labels: Indices) -> tuple[Floats, Flags]:
    """Return the nats that each group's parts must save, and whether they possibly could."""
    groups = new_state(graph, labels).groups[: count_labels(labels)]
    n_edges = groups["n_edges"]
    thresholds = _NATS_PER_BOUNDARY_EDGE * (groups["volume"] - 2 * n_edges)
    # No parts save more than it takes to list the edges, and half a nat for each normal score.
    n_pairs = graph.count_pairs(groups["n_nodes"], groups["n_second"])
    most = -np.log(n_pairs + 1) - scipy.special.betaln(n_pairs - n_edges + 1, n_edges + 1)
    most += 0.5 * n_edges * graph.sizes.is_weighted[groups["subgraph"]]
    return thresholds, most > thresholds + ROUNDING


def _with_whole_pieces(
    graph: SimpleGraph, pieces: Pieces, labels: Indices, model: Model
) -> Indices:
    """Also label the pieces that have no group inside, but are groups of the whole graph."""
    is_unsplit = sum_by(pieces.labels[labels != BACKGROUND], None, pieces.sizes.size) == 0
    if model != "overlapping":
        in_block = keep_groups(pieces.labels, is_unsplit & pieces.is_block) != BACKGROUND
        labels = replace_labels(labels, in_block, pieces.labels[in_block])
        is_unsplit &= ~pieces.is_block

    # A leaf has too few edges to be a member, so the others are tried without their leaves.
    has_leaf = (graph.degrees[graph.sources] == 1) | (graph.degrees[graph.targets] == 1)
    is_tried = (keep_groups(pieces.labels, is_unsplit) != BACKGROUND) & ~has_leaf
    if not is_tried.any():
        return labels
    n_groups = count_labels(labels)
    saved_before = label_savings(graph, labels, "overlapping")[0]
    tried = np.where(is_tried, n_groups + pieces.labels, labels)
    state = new_state(graph, tried)
    dissolve_groups(state, index_range(count_labels(tried)) >= n_groups)
    if savings(state)[0] <= saved_before + ROUNDING:
        return labels
    return compact_groups(np.where(is_tried, state.labels, labels))
