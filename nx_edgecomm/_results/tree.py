"""A graph with nested labels of its nodes or edges: the inside of both kinds of hierarchy."""

import operator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Indices, index_range
from .._core.base.labels import BACKGROUND, count_labels, group_by
from .._core.hierarchy.cuts import Cuts
from .._core.hierarchy.finer import Method
from .._core.hierarchy.items import Items, parents_of
from .._core.hierarchy.naming import first_names
from .._inputs.graph import ArrayGraph, arrays_of, names_of
from .tables import Columns

NO_PARENT = -1


class Origin(NamedTuple):
    """How community_hierarchy made a hierarchy. A pickle holds it as a dict with these keys."""

    method: str  # the name of the function
    options: dict[str, Any]  # all that shape its answer, with their defaults
    max_nodes: int | None
    flat: int  # the level that is its answer
    quality: float | None  # of that answer, if it is of edges
    parameters: dict[str, Any]  # likewise
    seed: int  # for the searches that a cut may need
    names: list[Indices]  # by level and label
    first_unused: int  # no community has had this name, or a higher one
    fallback_depths: Indices  # by item: how far below the flat level a fallback first cut it
    drift: float  # the share of the weight that changed since a fresh search was last consulted


def search_method(name: str, options: dict[str, Any]) -> Method:
    """Return how the communities of the function with this name are searched again."""
    return Method(
        kind=options.get("kind", "E") if "edge" in name else "A",
        is_leiden="leiden" in name,
        model=options.get("model"),
        assigns=options.get("background") == "assign",
    )


@dataclass(frozen=True, eq=False)
class Tree:
    """The levels, and what follows from them. Each part is worked out when it is first needed."""

    graph: ArrayGraph
    levels: list[Indices]  # finest first; in each, the labels count from the largest community
    of_edges: bool
    origin: Origin | None  # None for levels from elsewhere

    @cached_property
    def items(self) -> Items:
        return Items(arrays_of(self.graph), self.of_edges, names_of(self.graph).sides)

    @cached_property
    def counts(self) -> list[int]:
        """The number of communities at each level."""
        return [count_labels(labels) for labels in self.levels]

    @cached_property
    def names(self) -> list[Indices]:
        """The name of each community, by level and label."""
        return first_names(self.levels, 0) if self.origin is None else self.origin.names

    @property
    def first_unused(self) -> int:
        """No community has had this name or a higher one, here or in an earlier hierarchy."""
        if self.origin is None:
            return max(map(count_labels, self.names))
        return self.origin.first_unused

    @cached_property
    def parents(self) -> list[Indices]:
        """The label one level up of each community, by level and label."""
        below_top = [parents_of(finer, coarser) for finer, coarser in pairwise(self.levels)]
        return [*below_top, np.full(self.counts[-1], NO_PARENT, np.int32)]

    @cached_property
    def cuts(self) -> Cuts:
        if self.origin is None:
            return Cuts(self.items, self.levels, flat=0, method=None, seed=0)
        method = search_method(self.origin.method, self.origin.options)
        return Cuts(self.items, self.levels, self.origin.flat, method, self.origin.seed)

    def check_level(self, level: int) -> int:
        """Return a level as counted from 0."""
        n_levels = len(self.levels)
        if not -n_levels <= operator.index(level) < n_levels:
            raise IndexError(f"there is no level {level} among {n_levels}")
        return operator.index(level) % n_levels

    def check_community(self, level: int, community: int) -> int:
        """Return a label of a level as counted from 0."""
        count = self.counts[self.check_level(level)]
        if not -count <= operator.index(community) < count:
            raise IndexError(f"there is no community {community} among {count} at level {level}")
        return operator.index(community) % count

    def children(self, level: int, community: int) -> Indices:
        """Return the labels one level down inside a community; at level 0, its items' positions."""
        group = self.check_community(level, community) - BACKGROUND
        bounds, members = self._families[level]
        return members[bounds[group] : bounds[group + 1]]

    def columns(self) -> Columns:
        """Return the columns of to_pandas()."""
        by_level: dict[str, list[Any]] = {
            "level": [np.full(count, level) for level, count in enumerate(self.counts)],
            "label": [index_range(count) for count in self.counts],
            "name": self.names,
            "parent": self.parents,
            "nodes": [(self.items.shares(labels) > 0).sum(axis=0) for labels in self.levels],
            "edges": [self.items.count_edges(labels) for labels in self.levels],
        }
        return {title: np.concatenate(each).astype(np.int64) for title, each in by_level.items()}

    @cached_property
    def _families(self) -> list[tuple[Indices, Indices]]:
        """By level, the children in groups: first those of no community, and then of each."""
        holders = zip([self.levels[0], *self.parents[:-1]], self.counts, strict=True)
        return [group_by(labels - BACKGROUND, count + 1) for labels, count in holders]
