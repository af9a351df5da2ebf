"""Inference inside communities."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Edges, Indices
from ..base.labels import BACKGROUND, compact, count_labels, count_members, replace_labels
from ..inference.assigning import assign_background, original_labels
from ..inference.quality import Model
from ..inference.search import split_each
from ..inference.simple_graph import Simplified, simplify
from ..inference.updating import MANY_CHANGES, Earlier, updated_labels
from ..louvain.multilevel import Search
from .earlier import Start
from .items import Subgraphs, count_parts

_FRINGE_DEGREE = 3  # at 2, planted classes keep stray members, or stay in pairs


def inferred_parts(
    model: Model, assigns: bool, search: Search, subgraphs: Subgraphs, start: Start | None
) -> Indices:
    """Return the part of each edge, or BACKGROUND. A community has no parts, or several.

    With `assigns`, all edges of a community that has parts get one.
    """
    edges = subgraphs.items.edges
    simple = simplify(_without_fringe(subgraphs), subgraphs.items.sides)
    subgraph = compact(subgraphs.node_labels[simple.given_node])
    simple = simple._replace(graph=replace(simple.graph, subgraph=subgraph))

    groups = split_each(simple.graph, model, search)
    if start is not None:
        groups = _kept_groups(subgraphs.labels, simple, start, groups, model, search)
    parts = original_labels(edges, simple, groups)
    is_split = count_parts(parts, subgraphs.labels, count_labels(subgraphs.labels)) > 1
    if assigns:
        parts = assign_background(edges, simple, groups, search)
    return np.where(is_split[subgraphs.labels], parts, np.int32(BACKGROUND))


def _without_fringe(subgraphs: Subgraphs) -> Edges:
    """Give the weight 0 to the edges at nodes that have a few here, and most elsewhere.

    On its own, a group cannot tell these from its members. They would join its parts by chance,
    and under background="assign" they are so many that they hide the parts.
    """
    edges = subgraphs.items.edges
    degrees = edges.degrees()
    whole_degrees = subgraphs.whole.degrees()[subgraphs.nodes]
    is_fringe = (degrees <= _FRINGE_DEGREE) & (2 * degrees < whole_degrees)
    weighs = ~is_fringe[edges.sources] & ~is_fringe[edges.targets]
    return edges._replace(weights=edges.raw_weights() * weighs)


def _kept_groups(
    labels: Indices, simple: Simplified, start: Start, fresh: Indices, model: Model, search: Search
) -> Indices:
    """Keep earlier parts as the flat search does. What was whole stays so, unless much changed."""
    n_labels = count_labels(labels)
    had_parts = (count_parts(start.parts, labels, n_labels) > 1)[labels]
    old = np.where(had_parts, start.parts, np.int32(BACKGROUND))
    is_changed = had_parts & start.is_free
    earlier = Earlier(old, is_changed & (old == BACKGROUND), is_changed, lost=old[:0])
    challengers = np.where(simple.simple_flags(had_parts), fresh, np.int32(BACKGROUND))
    kept = updated_labels(simple, earlier, challengers, model, search.rng)

    n_changed = count_members(labels, n_labels, among=start.is_free)
    has_changed = (n_changed > MANY_CHANGES * count_members(labels, n_labels))[labels]
    is_fresh = simple.simple_flags(~had_parts & has_changed)
    return replace_labels(kept, is_fresh, fresh[is_fresh])
