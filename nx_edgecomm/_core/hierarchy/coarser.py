"""Coarser partitions, by merging communities: the levels above the flat one, and cuts between."""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Flags, Indices, index_range, sum_by
from ..base.components import pair_components
from ..base.labels import BACKGROUND, count_labels, count_members, keep_groups, relabelled
from .average_linkage import NO_LINK, Merges, average_linkage, best_links, linkages
from .earlier import Earlier, homes
from .items import Items, parents_of
from .links import FAINT, Links, community_links

# Where the linkage falls by this factor from one merge to the next, the groups hardly touch.
_STEEP = 4.0


def coarser_levels(
    items: Items, flat: Indices, earlier: Earlier | None, *, at_gaps: bool
) -> list[Indices]:
    """Return the levels above `flat`, each with about half the communities of the one below.

    With `at_gaps`, a level also stands where the linkage falls steeply.
    """
    links, main = community_links(items, flat)
    groups = index_range(count_labels(flat))
    groupings: list[Indices] = []
    if earlier is not None:
        groupings += _earlier_groupings(links, flat, earlier)
        groups = groupings[-1] if groupings else groups
    merges = average_linkage(links.merged(groups))
    groupings += [merges.groups(count)[groups] for count in _level_sizes(merges, at_gaps)]
    return [_merged_labels(items, flat, main, each) for each in groupings]


def count_components(items: Items, labels: Indices) -> int:
    """Return the fewest communities that merging can leave."""
    links = community_links(items, labels)[0].as_edges()
    return count_labels(pair_components(links.n_nodes, links.sources, links.targets))


def cut_between(
    items: Items, base: Indices, finer: Indices, coarser: Indices | None, n_communities: int
) -> Indices:
    """Merge communities of `finer` inside those of `coarser`, until so many are left.

    The nodes' shares are those in `base`, which is `finer` or a level below it.
    """
    links, main = community_links(items, base)
    groups = parents_of(base, finer)
    links = links.merged(groups)
    if coarser is None:
        return relabelled(finer, average_linkage(links).groups(n_communities))

    parents = parents_of(finer, coarser)
    merged = average_linkage(_among_siblings(links, parents)).groups(n_communities)
    labels = relabelled(finer, merged)
    parents = parents_of(merged, parents)

    # An edge that only the coarser level labels may come in between two merged communities.
    with_between = _merged_labels(items, base, main, merged[groups])
    comes_in = (labels == BACKGROUND) & (relabelled(with_between, parents) == coarser)
    labels[comes_in] = with_between[comes_in]

    # Once all children of a parent are merged, they are that parent.
    is_whole = sum_by(parents, None, count_labels(coarser)) == 1
    child = np.empty(is_whole.size, np.int32)
    child[parents] = index_range(parents.size)
    whole = relabelled(keep_groups(coarser, is_whole), child)
    return np.where(whole == BACKGROUND, labels, whole)


def _level_sizes(merges: Merges, at_gaps: bool) -> Iterator[int]:
    """Yield the number of communities at each level."""
    count = merges.n_communities
    is_steep = merges.linkage[:-1] >= _STEEP * merges.linkage[1:]
    gaps = count - 1 - np.flatnonzero(is_steep & at_gaps)  # what is left before each fall
    while count > merges.fewest:
        near = gaps[(count / 3 < gaps) & (gaps <= 0.75 * count)]  # still about half
        if near.size:
            count = int(near[np.argmin(np.abs(near - count / 2))])
        else:
            count = max(count // 2, merges.fewest)
        yield count


def _merged_labels(items: Items, labels: Indices, main: Indices, groups: Indices) -> Indices:
    """Merge the communities into groups, which also take the background edges between them."""
    merged = relabelled(labels, groups)
    if not items.are_edges:
        return merged
    is_merged = sum_by(groups, None, count_labels(groups)) > 1
    node_group = keep_groups(relabelled(main, groups), is_merged)
    between = Items(items.edges, are_edges=False).edge_labels(node_group)
    return np.where(merged == BACKGROUND, between, merged)


def _among_siblings(links: Links, parents: Indices) -> Links:
    """Keep the links inside each parent, and add faint ones so that it is connected."""
    order = np.argsort(parents, kind="stable").astype(np.int32)
    faint = np.full(order.size - 1, FAINT**2)
    return links.plus(order[:-1], order[1:], faint).within(parents)


def _earlier_groupings(links: Links, flat: Indices, earlier: Earlier) -> Iterator[Indices]:
    """Yield the group of each flat community, for as many earlier levels as still fit."""
    groups = index_range(count_labels(flat))
    for old_labels in earlier.levels[earlier.flat + 1 :]:
        labels = relabelled(flat, groups)
        n_groups = count_labels(groups)
        old_parents = homes(labels, old_labels, n_groups)
        n_free = count_members(labels, n_groups, among=earlier.is_free)
        is_new = (old_parents == BACKGROUND) | (2 * n_free > count_members(labels, n_groups))
        if 2 * np.count_nonzero(is_new) > n_groups:
            return
        parents = _with_old_siblings(links, old_parents, is_new)
        if count_labels(parents) < n_groups:
            groups = parents[groups]
            links = links.merged(parents)
            yield groups


def _with_old_siblings(links: Links, old_parents: Indices, is_new: Flags) -> Indices:
    """Merge linked communities that had one parent, and each new one with its best partner."""
    edges = links.as_edges()
    is_chosen = old_parents[edges.sources] == old_parents[edges.targets]
    is_chosen &= ~is_new[edges.sources] & ~is_new[edges.targets]
    best = best_links(links, linkages(links))[is_new]
    is_chosen[best[best != NO_LINK]] = True
    return pair_components(edges.n_nodes, edges.sources[is_chosen], edges.targets[is_chosen])
