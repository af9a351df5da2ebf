"""Read an earlier hierarchy, and find what has changed in the graph since."""

from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Edges, Floats, Indices
from .._core.base.labels import BACKGROUND
from .._core.hierarchy.earlier import Earlier
from .._core.hierarchy.finer import NEVER
from .._core.hierarchy.items import Items
from .._core.louvain.node_level import node_level
from .._inputs.changes import Changes, changes_since
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .._inputs.names import ABSENT
from .._inputs.wrappers import unwrap_if
from .._results.hierarchy import hierarchy_of
from .._results.tree import Tree
from .._support.warning import warn

# A node is free to move if over this share of its weight has changed. On wikipedia-schools, less
# unsettles more communities, and more finds less of a group that is planted among old nodes.
_MUCH = 0.25
# A fresh search challenges the flat level each time that this share of the weight has changed.
# Any sooner it would win only by luck: on wikipedia-schools, once in twenty runs.
_DRIFT = 0.02

Recipe = tuple[str, dict[str, Any]]  # the name of a method, and its options


class Initial(NamedTuple):
    """An earlier hierarchy, matched to the present graph."""

    tree: Tree
    positions: Indices  # by item: where it was in the earlier graph, or ABSENT
    earlier: Earlier
    drift: float  # the share of the weight that has changed since the flat level was challenged

    @property
    def is_challenged(self) -> bool:
        return self.drift >= _DRIFT

    def was_made_by(self, recipe: Recipe) -> bool:
        """Return whether the same method made it, with the same options."""
        origin = self.tree.origin
        return origin is not None and (origin.method, origin.options) == recipe

    def flat_answer(self) -> Any:
        """Return its flat level, as a method takes it for `initial`."""
        return hierarchy_of(self.tree)[self.earlier.flat]

    def trusted_for(self, recipe: Recipe, max_nodes: int | None) -> Earlier:
        """Return its levels as a start. Of another search, no community can stay unexamined."""
        everything = np.ones_like(self.earlier.is_free)
        if self.tree.origin is None or not self.was_made_by(recipe):
            return self.earlier._replace(is_touched=everything, is_free=everything)
        if self.tree.origin.max_nodes != max_nodes:
            return self.earlier._replace(is_touched=everything)
        return self.earlier


def read_initial(graph: ArrayGraph, items: Items, initial: Any) -> Initial:
    """Check the argument `initial`, and match its nodes or edges to the present ones."""
    tree = unwrap_if(initial, Tree)
    if tree is None:
        raise TypeError(
            f"initial must be an earlier hierarchy; got {type(initial).__name__}. For levels of "
            "nodes that you have stored, use Hierarchy.from_partitions"
        )
    if tree.of_edges != items.are_edges:
        had, has = ("edges", "nodes") if tree.of_edges else ("nodes", "edges")
        raise TypeError(
            f"initial is a hierarchy of {had}, but this method clusters {has}; pass the method "
            "that made it"
        )
    changes = changes_since(tree.graph, graph)
    node_positions = names_of(graph).node_positions_in(names_of(tree.graph))
    positions = changes.positions if items.are_edges else node_positions
    is_new = positions == ABSENT
    if is_new.size and is_new.all():
        item = "edge" if items.are_edges else "node"
        warn(f"no {item} of the initial hierarchy is in this graph, so it has no effect")

    shares = _changed_shares(arrays_of(graph), arrays_of(tree.graph), changes, node_positions)
    is_free = is_new | items.at_nodes(shares > _MUCH)
    if items.are_edges:
        is_free |= changes.differences > 0
    depths = np.full(tree.items.size, NEVER, np.int32)
    earlier = Earlier(
        levels=[_matched(labels, positions, BACKGROUND) for labels in tree.levels],
        flat=_best_level(tree) if tree.origin is None else tree.origin.flat,
        fallback_depths=_matched(
            depths if tree.origin is None else tree.origin.fallback_depths, positions, NEVER
        ),
        is_touched=is_free | items.at_nodes(shares > 0),
        is_free=is_free,
    )
    drift = changes.share + (0.0 if tree.origin is None else tree.origin.drift)
    return Initial(tree, positions, earlier, drift)


def _changed_shares(edges: Edges, old: Edges, changes: Changes, node_positions: Indices) -> Floats:
    """Return the weight that each node has gained or lost, over the more that it has or had."""
    lost = _matched(old.sum_at_ends(changes.old_weights * changes.is_lost), node_positions, 0.0)
    had = _matched(old.sum_at_ends(changes.old_weights), node_positions, 0.0)
    changed = edges.sum_at_ends(changes.differences) + lost
    strengths = np.maximum(edges.sum_at_ends(changes.weights), had)
    return np.divide(changed, strengths, out=np.zeros(changed.size), where=strengths > 0)


def _matched(values: Any, positions: Indices, absent: float) -> Any:
    """Return the earlier value at each position."""
    return np.append(values, values.dtype.type(absent))[positions]


def _best_level(tree: Tree) -> int:
    """Return the level of the highest modularity, which stands in for a flat answer."""
    level = node_level(arrays_of(tree.graph), resolution=1.0)
    return int(np.argmax([level.quality(labels) for labels in tree.levels]))
