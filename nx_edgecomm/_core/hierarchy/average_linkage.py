"""Average linkage: merge the two communities with the highest W_ab / (V_a V_b), again and again.

A merge never gives a third community a better partner than it had. So two communities that are
each other's best partner will be merged sooner or later, and all such pairs merge in one round.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, chunks, index_range
from ..base.components import pair_components
from ..base.jit import kernel
from ..base.labels import label_parts
from .links import Links

NO_LINK = -1
# Round a hub, only one pair is mutual at a time. So that rounds stay few, the best of every so many
# communities merges too. With fewer than three times as many communities, the order is exact.
_ONE_IN = 100
_LEAST_VOLUME = 1e-150  # so that no product of two is 0


class Merges(NamedTuple):
    """A spanning forest of the communities, with the merge of the highest linkage first."""

    n_communities: int
    first: Indices  # by merge: a community on either side
    second: Indices
    linkage: Floats

    @property
    def fewest(self) -> int:
        """The number of groups after all merges. Unlinked communities never merge."""
        return self.n_communities - self.linkage.size

    def groups(self, n_groups: int) -> Indices:
        """Return the group of each community, when so many groups are left."""
        n_merges = self.n_communities - n_groups
        return pair_components(self.n_communities, self.first[:n_merges], self.second[:n_merges])


def average_linkage(links: Links) -> Merges:
    """Merge until no link is left."""
    n_communities = links.volumes.size
    # Ties go to the earlier link, and in a regular graph those would form a chain.
    shuffled = np.random.default_rng(0).permutation(index_range(n_communities))
    links = links.merged(shuffled)
    member = np.argsort(shuffled).astype(np.int32)  # by group: a community that stands for it

    first = [member[:0]]
    second = [member[:0]]
    heights = [np.empty(0)]
    while links.weights.nnz:
        linkage = linkages(links)
        chosen = _ready_links(best_links(links, linkage), linkage)
        sources = links.weights.row[chosen]
        targets = links.weights.col[chosen]
        first.append(member[sources])
        second.append(member[targets])
        heights.append(linkage[chosen])

        groups = pair_components(member.size, sources, targets)
        by_volume = np.argsort(links.volumes, kind="stable")
        member = label_parts(groups[by_volume], member[by_volume])  # that of its largest part
        links = links.merged(groups)

    linkage = np.concatenate(heights)
    order = np.argsort(-linkage, kind="stable")
    return Merges(
        n_communities, np.concatenate(first)[order], np.concatenate(second)[order], linkage[order]
    )


def linkages(links: Links) -> Floats:
    """Return W_ab / (V_a V_b) for each link."""
    volumes = links.volumes.clip(min=_LEAST_VOLUME)
    weights = links.weights
    linkage: Floats = weights.data / (volumes[weights.row] * volumes[weights.col])
    return linkage


def best_links(links: Links, linkage: Floats) -> Indices:
    """Return each community's first link of the highest linkage, or NO_LINK."""
    edges = links.as_edges()
    best = np.full(edges.n_nodes, NO_LINK, np.int32)
    highest = np.full(edges.n_nodes, -1.0)
    for start, stop in chunks(edges.size, edges.size):
        _keep_best(edges.sources, edges.targets, linkage, highest, best, start, stop)
    return best


def _ready_links(best: Indices, linkage: Floats) -> Indices:
    """Return the links that are best for both their ends, and the very best of the others."""
    best = best[best != NO_LINK]
    wanted, n_ends = np.unique(best, return_counts=True)
    is_ready = n_ends == 2
    n_early = best.size // _ONE_IN - 1
    if n_early > 1:
        is_ready[np.argpartition(-linkage[wanted], n_early)[:n_early]] = True
    return wanted[is_ready]


@kernel
def _keep_best(
    sources: Indices,
    targets: Indices,
    linkage: Floats,
    highest: Floats,
    best: Indices,
    start: int,
    stop: int,
) -> None:
    """Note each link from start to stop at those of its ends that have seen none as high."""
    for link in range(start, stop):
        for end in (sources[link], targets[link]):
            if linkage[link] > highest[end]:
                highest[end] = linkage[link]
                best[end] = link
