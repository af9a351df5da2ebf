"""The levels below the flat one: each community is searched again as a graph of its own."""

from collections.abc import Callable
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from ..base.arrays import MAX_INDEX, Flags, Floats, Indices
from ..base.labels import BACKGROUND, count_labels, count_members, keep_groups, replace_labels
from ..inference.quality import Model
from ..louvain.multilevel import Search
from .earlier import Earlier, Start, start_inside
from .inference import inferred_parts
from .items import Items, Subgraphs, count_parts
from .modularity import modularity_parts
from .packing import packed_parts

NEVER = MAX_INDEX  # the fallback depth of an item whose community no fallback has cut
# In a denser community, edge-Louvain's parts are stars that each touch most of its nodes. On
# real graphs, packing then gives under half as many parts, and nine in ten are connected.
_DENSE = 0.2

# Returns the part of each item; BACKGROUND throughout a community that it does not split.
Splitter = Callable[[Subgraphs, Start | None], Indices]


class Method(NamedTuple):
    """How communities are searched again."""

    kind: str  # "A" for nodes, or the line graph
    is_leiden: bool
    model: Model | None  # that of inference; None for a modularity method
    assigns: bool  # whether inference leaves no background


class Finer(NamedTuple):
    """The outcome of finer_levels()."""

    levels: list[Indices]  # finest first, without the flat one
    fallback_depths: Indices  # by item: the depth at which a fallback first cut it, or NEVER
    n_fallbacks: int  # the communities that were too large, but which the method did not split


def finer_levels(
    items: Items,
    flat: Indices,
    method: Method,
    max_nodes: int,
    earlier: Earlier | None,
    search: Search,
) -> Finer:
    """Open communities, level by level, until none has groups inside or is too large."""
    by_modularity = partial(modularity_parts, method.kind, method.is_leiden, search)
    levels = [flat]
    fallback_depths = np.full(items.size, NEVER, np.int32)
    n_fallbacks = 0
    is_untried = flat != BACKGROUND
    for depth in count(1):
        opening = _Opening(items, levels[0], is_untried)
        n_nodes = opening.count_nodes()
        is_too_large = n_nodes > max_nodes
        start = inferred_start = None
        by_fallback = np.zeros(items.size, np.bool_)
        if earlier is not None:
            start = start_inside(opening.labels, earlier, depth)
            was_cut = earlier.fallback_depths <= depth
            inferred_start = start._replace(parts=np.where(was_cut, BACKGROUND, start.parts))
            by_fallback = opening.keep_untouched(start, is_too_large) & was_cut

        # First the method's own search. Parts that a fallback made are no evidence of groups.
        if method.model is None:
            opening.split(is_too_large, by_modularity, start)
        else:
            by_inference = partial(inferred_parts, method.model, method.assigns, search)
            opening.split(~opening.any_of(fallback_depths < depth), by_inference, inferred_start)
            is_sparse = items.count_edges(opening.labels) < _DENSE * n_nodes * (n_nodes - 1) / 2
            by_fallback |= opening.split(is_too_large & is_sparse, by_modularity, start)
        by_fallback |= opening.split(is_too_large, partial(packed_parts, max_nodes), start)

        fallback_depths[by_fallback & (fallback_depths == NEVER)] = depth
        n_fallbacks += int(np.count_nonzero(opening.any_of(fallback_depths == depth)))
        if not opening.is_opened.any():
            break
        levels.insert(0, opening.finer_labels())
        is_untried = opening.is_opened
    return Finer(levels[:-1], fallback_depths, n_fallbacks)


def opened_once(items: Items, labels: Indices, method: Method, search: Search) -> Indices:
    """Return the labels after modularity has split each community that it can."""
    opening = _Opening(items, labels, labels != BACKGROUND)
    by_modularity = partial(modularity_parts, method.kind, method.is_leiden, search)
    opening.split(np.ones(opening.n_labels, np.bool_), by_modularity, None)
    return opening.finer_labels()


class _Opening:
    """One level, whose communities are being replaced by their parts."""

    def __init__(self, items: Items, labels: Indices, is_untried: Flags) -> None:
        self.items = items
        self.labels = labels
        self.n_labels = count_labels(labels)
        self.is_waiting = self.any_of(is_untried)  # by community: it may still be split
        self.is_opened = np.zeros(items.size, np.bool_)  # by item: its community has been split
        self.parts = np.full(items.size, BACKGROUND, np.int32)

    def any_of(self, flags: Flags) -> Flags:
        """Return for each community whether any of its items is flagged."""
        return count_members(self.labels, self.n_labels, among=flags) > 0

    def count_nodes(self) -> Floats:
        """Return the number of nodes in each waiting community, and 0 for the others."""
        counts = self.items.count_nodes(keep_groups(self.labels, self.is_waiting))
        return np.append(counts, np.zeros(self.n_labels - counts.size))

    def keep_untouched(self, start: Start, is_too_large: Flags) -> Flags:
        """Leave the communities that no change has touched as they were. Flag the split items."""
        is_untouched = self.is_waiting & ~self.any_of(start.is_touched)
        self.is_waiting &= ~is_untouched | is_too_large
        is_inside = keep_groups(self.labels, is_untouched) != BACKGROUND
        return self._accept(np.where(is_inside, start.parts, np.int32(BACKGROUND)))

    def split(self, chosen: Flags, splitter: Splitter, start: Start | None) -> Flags:
        """Try the chosen communities that are still waiting. Flag the items of those it splits."""
        tried = keep_groups(self.labels, chosen & self.is_waiting)
        if np.all(tried == BACKGROUND):
            return np.zeros(self.items.size, np.bool_)
        subgraphs = self.items.subgraphs(tried)
        parts = np.full(self.items.size, BACKGROUND, np.int32)
        inside = None if start is None else start.select(subgraphs.positions)
        parts[subgraphs.positions] = splitter(subgraphs, inside)
        return self._accept(parts)

    def finer_labels(self) -> Indices:
        """Return the next level. A community that is not split stands in it too."""
        items = self.items
        parts = np.where(items.is_follower, items.place_weightless(self.parts), self.parts)
        return replace_labels(self.labels, self.is_opened, parts[self.is_opened])

    def _accept(self, parts: Indices) -> Flags:
        """Open the communities that have several of these parts, and flag their items."""
        is_split = count_parts(parts, self.labels, self.n_labels) > 1
        is_inside = keep_groups(self.labels, is_split) != BACKGROUND
        self.is_waiting &= ~is_split
        self.is_opened |= is_inside
        self.parts = replace_labels(self.parts, is_inside, parts[is_inside])
        return is_inside
