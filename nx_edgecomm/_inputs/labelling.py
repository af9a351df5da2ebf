"""A graph with one label per edge: the inside of every edge method's result."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Flags, Floats, Indices, index_range
from .._core.base.labels import BACKGROUND, count_labels, group_by
from .._core.measures.shares import as_shares, node_presence
from .community_names import CommunityNames
from .graph import ArrayGraph, arrays_of, names_of
from .names import Names, Node

_SHARE_ROUNDING = 1e-12


class Whole(NamedTuple):
    """What a selection keeps of the result that it is from, so that its colours stay."""

    labels: Indices  # by label: the label there
    n_communities: int
    # The shares of the border nodes, which alone decide the colours. Pickles hold plain arrays.
    data: Floats
    indices: Indices
    indptr: Indices

    @classmethod
    def of(cls, found: "Labelling") -> "Whole":
        shares = found.shares[np.flatnonzero(found.on_border)]
        labels = index_range(found.n_communities)
        return cls(labels, found.n_communities, shares.data, shares.indices, shares.indptr)

    @property
    def shares(self) -> sp.csr_array:
        shape = (self.indptr.size - 1, self.n_communities)
        return sp.csr_array((self.data, self.indices, self.indptr), shape=shape)


@dataclass(frozen=True, eq=False)
class Labelling:
    """The labels, and what follows from them. Each part is worked out when it is first needed."""

    graph: ArrayGraph
    labels: Indices  # by edge: from 0 to k - 1, the largest community first; or BACKGROUND
    given_names: CommunityNames | None = None  # None: each community is named by its label
    confidence: Floats | None = None  # by edge, for a consensus
    serials: tuple[int, ...] | None = None  # by label: the name that a stream or timeline gave
    whole: Whole | None = None  # for a selection

    @property
    def arrays(self) -> Edges:
        return arrays_of(self.graph)

    @property
    def names(self) -> Names:
        return names_of(self.graph)

    @cached_property
    def n_communities(self) -> int:
        return count_labels(self.labels)

    @cached_property
    def community_names(self) -> CommunityNames:
        return tuple(range(self.n_communities)) if self.given_names is None else self.given_names

    @cached_property
    def n_background(self) -> int:
        """The number of edges that are in no community."""
        return int(np.count_nonzero(self.labels == BACKGROUND))

    @cached_property
    def sizes(self) -> Indices:
        """The number of edges in each community."""
        return np.bincount(self.labels[self.labels != BACKGROUND]).astype(np.int32)

    @property
    def touched(self) -> sp.csr_array:
        """As presence, with a stored zero where a node has only edges of weight 0."""
        return node_presence(self.arrays, self.labels)

    @cached_property
    def presence(self) -> sp.csr_array:
        """The nodes x communities matrix of each node's weight in each community, to scale."""
        presence = self.touched
        presence.eliminate_zeros()
        return presence

    @cached_property
    def shares(self) -> sp.csr_array:
        """The nodes x communities matrix of each node's share of weight in each community."""
        return as_shares(self.presence)

    @property
    def on_border(self) -> Flags:
        """Whether each node touches several communities."""
        return np.diff(self.shares.indptr) > 1

    @property
    def touches_background(self) -> Flags:
        """Whether each node has an edge that is in no community."""
        return self.arrays.select(self.labels == BACKGROUND).degrees() > 0

    @property
    def is_loose(self) -> Flags:
        """Whether each node has edges, and all of them in the background."""
        has_no_share: Flags = np.diff(self.shares.indptr) == 0
        return has_no_share & self.touches_background

    def edges_in(self, label: int) -> Indices:
        """Return the positions of one community's edges, or of the background's."""
        bounds, members = self._by_label
        group = label - BACKGROUND
        return members[bounds[group] : bounds[group + 1]]

    def presence_from(self, min_share: float) -> sp.csr_array:
        """Return `presence` without the nodes that have less than this share in a community."""
        if not min_share:
            return self.presence
        presence = self.presence.copy()
        presence.data[self.shares.data < min_share * (1 - _SHARE_ROUNDING)] = 0
        presence.eliminate_zeros()
        return presence

    def members(self, min_share: float = 0.0, min_edges: int = 1) -> list[set[Node]]:
        """Return the nodes of each community. One that has too few edges gets none."""
        columns = self.presence_from(min_share).tocsc()
        kept = np.repeat(self.sizes >= min_edges, np.diff(columns.indptr))
        kept_before = np.append(0, np.cumsum(kept))
        return self.names.split_nodes(columns.indices[kept], kept_before[columns.indptr])

    def node_sets(self, min_share: float = 0.0, min_edges: int = 1) -> list[set[Node]]:
        """Return the nodes of each community that is large enough and keeps any."""
        return [nodes for nodes in self.members(min_share, min_edges) if nodes]

    @cached_property
    def _by_label(self) -> tuple[Indices, Indices]:
        """The edges in groups: first the background, and then each community."""
        return group_by(self.labels - BACKGROUND, self.n_communities + 1)
