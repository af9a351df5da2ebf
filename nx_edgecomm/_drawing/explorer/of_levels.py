"""The outline of a hierarchy: a community opens on those of the level below."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import scipy.sparse as sp

from ..._core.base.arrays import Edges, Floats, Indices, index_range
from ..._core.base.labels import (
    BACKGROUND,
    count_labels,
    group_by,
    label_parts,
    ranks_within,
    split_by,
)
from ..._core.base.merging import super_graph
from ..._core.hierarchy.links import community_links
from ..._core.measures.shares import node_presence
from ..._inputs.graph import names_of
from ..._inputs.labelling import Labelling
from ..._results.tables import N_TOP_NODES, background_shares
from ..._results.tree import Tree
from ..palette import level_colors
from . import outline
from .outline import BACKGROUND_COLOR, NO_PARENT, Group, Outline, View, counted, isolated_notes
from .views import simple_links, view_of


class _Tier:
    """The nodes, or the communities of one level, grouped by what holds them one level up."""

    def __init__(
        self, of_nodes: bool, items: Indices, sizes: Floats, links: Edges, parents: Indices
    ) -> None:
        self._of_nodes = of_nodes
        self._items = items
        self._sizes = sizes
        n_parents = max(count_labels(parents), 1)
        self._place = ranks_within(parents)
        self._children = group_by(parents, n_parents)
        self._inner = links.select(parents[links.sources] == parents[links.targets])
        self._inner_by_parent = group_by(parents[self._inner.sources], n_parents)

    def view_in(self, parent: int) -> View:
        """Return the view of one community's children."""
        children = _part(self._children, parent)
        inner = self._inner.select(_part(self._inner_by_parent, parent))
        sources, targets = self._place[inner.sources], self._place[inner.targets]
        local = inner._replace(n_nodes=children.size, sources=sources, targets=targets)
        links = simple_links(local)
        return view_of(self._of_nodes, self._items[children], self._sizes[children], links)


@dataclass
class _Groups:
    """The communities of level 0, then of level 1, and on. Arrays by group.

    A community that is not split stands in several levels. It is shown at the highest of them, and
    opens on what is below the lowest.
    """

    firsts: list[int]  # by level: its first group; and last, the number of groups
    levels: Indices
    labels: Indices
    sizes: Floats
    parents: Indices  # NO_PARENT at the top
    highest: Indices
    lowest: Indices


def level_outline(tree: Tree) -> Outline:
    """Return the outline that begins at the highest level with several communities."""
    n_levels = len(tree.levels)
    while n_levels > 1 and tree.counts[n_levels - 1] == 1:  # one disc would show nothing
        n_levels -= 1
    levels = _with_backgrounds(tree.levels[:n_levels], tree.counts)
    groups = _number_groups(levels)

    # tiers[level] holds the children of that level's communities.
    tiers = [_node_tier(tree, levels[0])]
    tiers += [_community_tier(tree, groups, level) for level in range(n_levels)]

    # A community is smaller than its parent, so each one that opens can be reached.
    shown = np.unique(groups.highest)
    opened = shown[np.argsort(-groups.sizes[shown], kind="stable")[: outline.MOST_VIEWS]]
    views = {
        int(group): tiers[groups.levels[lowest]].view_in(groups.labels[lowest])
        for group, lowest in zip(opened, groups.lowest[opened], strict=True)
    }

    members = sp.csc_array(sp.hstack([_presence(tree, labels) for labels in levels]))
    titles = names_of(tree.graph).titles
    colors = [level_colors(tree, level) for level in range(n_levels)]

    def describe(group: int) -> Group:
        level, label = groups.levels[group], groups.labels[group]
        parent = int(groups.parents[group])
        parent = NO_PARENT if parent == NO_PARENT else int(groups.highest[parent])
        entries = slice(members.indptr[group], members.indptr[group + 1])
        heaviest = members.indices[entries][np.argsort(-members.data[entries], kind="stable")]
        top_nodes = [str(title) for title in titles[heaviest[:N_TOP_NODES]]]
        facts = counted(heaviest.size, "node")
        if tree.of_edges:
            facts = f"{counted(int(groups.sizes[group]), 'edge')}, {facts}"
        if label >= tree.counts[level]:
            facts += f", in no community of level {level}"
            return Group("Background", "", BACKGROUND_COLOR, facts, [], parent)
        title = f"Level {level}, community {label}"
        tag = f"{label} · {top_nodes[0]}"
        note = _skip_note(level, groups.levels[groups.lowest[group]])
        return Group(title, tag, colors[level][label], facts, top_nodes, parent, note)

    item = "edge" if tree.of_edges else "node"
    notes = []
    if len(views) < shown.size:
        notes.append(
            f"Cut down to fit a page: only the {len(views):,} largest of {shown.size:,} "
            "communities can be opened."
        )
    if tree.of_edges:
        notes += isolated_notes(tree.items.edges)
    finest = tree.items.shares(tree.levels[0]).tocoo()
    finest.eliminate_zeros()
    is_background = groups.labels >= np.array(tree.counts)[groups.levels]
    return Outline(
        graph=tree.graph,
        title=_title(tree, n_levels - 1, item),
        of_edges=tree.of_edges,
        legend=f"A disc is a community, sized by its {item}s. Lines join those most linked.",
        first_view=tiers[-1].view_in(0),
        views=views,
        listed=opened[is_background[opened]].tolist(),
        describe=describe,
        members=sp.csr_array(sp.hstack([tree.items.shares(labels) for labels in levels])),
        shares=sp.csr_array((finest.data, (finest.row, groups.highest[finest.col])), members.shape),
        background=_finest_background(tree),
        notes=notes,
    )


def _title(tree: Tree, level: int, item: str) -> str:
    n_background = np.count_nonzero(tree.levels[level] == BACKGROUND)
    items = counted(tree.items.size - n_background, item)
    communities = counted(tree.counts[level], "community", "communities")
    title = f"{items} in {communities} at level {level}"
    return f"{title}, and {n_background:,} in the background" if n_background else title


def _skip_note(highest: int, lowest: int) -> str:
    """Explain why a community that is the same in these levels does not open on the next."""
    if lowest == highest:
        return ""
    parts = f"parts at level {lowest - 1}" if lowest else "nodes"
    return f"This community is the same down to level {lowest}, so these are its {parts}."


def _with_backgrounds(levels: list[Indices], counts: list[int]) -> list[Indices]:
    """Give a further label to the edges of each community that are in none of its children."""
    filled = [np.zeros_like(levels[0])]
    for level in reversed(range(len(levels))):
        labels = levels[level].copy()
        is_left = labels == BACKGROUND
        holders = filled[0][is_left]
        labels[is_left] = counts[level] + split_by(holders, np.zeros_like(holders))
        filled.insert(0, labels)
    return filled[:-1]


def _number_groups(levels: list[Indices]) -> _Groups:
    counts = [count_labels(labels) for labels in levels]
    firsts = np.cumsum([0, *counts]).tolist()
    sizes = np.concatenate([np.bincount(labels) for labels in levels]).astype(np.float64)
    parents = np.full(firsts[-1], NO_PARENT, np.int32)
    for level, (finer, coarser) in enumerate(pairwise(levels)):
        parents[firsts[level] : firsts[level + 1]] = firsts[level + 1] + label_parts(finer, coarser)

    only_children = np.flatnonzero((parents != NO_PARENT) & (sizes == sizes[parents]))
    highest = index_range(firsts[-1])
    lowest = index_range(firsts[-1])
    for _ in levels:
        highest[only_children] = highest[parents[only_children]]
        lowest[parents[only_children]] = lowest[only_children]
    level_of = np.repeat(index_range(len(levels)), counts)
    return _Groups(firsts, level_of, ranks_within(level_of), sizes, parents, highest, lowest)


def _node_tier(tree: Tree, finest: Indices) -> _Tier:
    subgraphs = tree.items.subgraphs(finest)
    inner = subgraphs.items.edges
    degrees = inner.degrees() if tree.of_edges else tree.items.edges.degrees()
    return _Tier(True, subgraphs.nodes, degrees, inner, subgraphs.node_labels)


def _community_tier(tree: Tree, groups: _Groups, level: int) -> _Tier:
    if tree.of_edges:
        links = community_links(tree.items, tree.levels[level])[0].as_edges()
    else:
        links = super_graph(tree.items.edges, tree.levels[level])
    here = groups.firsts[level] + index_range(tree.counts[level])  # a background has no disc
    parents = groups.parents[here]
    holders = np.where(parents == NO_PARENT, np.int32(0), groups.labels[parents])
    return _Tier(False, here, groups.sizes[here], links, holders)


def _presence(tree: Tree, labels: Indices) -> sp.csr_array:
    """Return the nodes x communities matrix that says who is most prominent in each."""
    if tree.of_edges:
        return node_presence(tree.items.edges, labels)
    members = tree.items.shares(labels)
    members.data = tree.items.edges.degrees()
    return members


def _finest_background(tree: Tree) -> Floats:
    """Return the share of each node's weight that is in no community of level 0."""
    if not tree.of_edges:
        return np.zeros(len(tree.graph))
    return background_shares(Labelling(tree.graph, tree.levels[0]))


def _part(grouped: tuple[Indices, Indices], label: int) -> Indices:
    bounds, members = grouped
    return members[bounds[label] : bounds[label + 1]]
