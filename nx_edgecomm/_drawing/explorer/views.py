"""Build views, and cut them down until a browser can show them."""

from bisect import bisect_right

import numpy as np

from ..._core.base.arrays import Edges, Floats, Indices, sum_by
from ..._core.base.labels import pair_keys, ranks_by_value
from .outline import View

MOST_IN_A_VIEW = (5_000, 30_000)  # items and links; all are repainted at each step of a pan
MOST_IN_A_PAGE = (60_000, 250_000)  # items and links
_LINKS_OF_A_GROUP = 3


def view_of(of_nodes: bool, items: Indices, sizes: Floats, links: Edges) -> View:
    """Return the view with its items in order, the largest first."""
    order = np.argsort(-sizes, kind="stable")
    place = np.argsort(order).astype(np.int32)
    links = links._replace(sources=place[links.sources], targets=place[links.targets])
    return View(of_nodes, items[order], sizes[order], links)


def simple_links(edges: Edges) -> Edges:
    """Return one link for each pair of linked nodes, with the sum of their scaled weights."""
    edges = edges.select(edges.sources != edges.targets)
    keys = pair_keys(edges.sources, edges.targets, ordered=False)
    _, first, pair = np.unique(keys, return_index=True, return_inverse=True)
    weights = sum_by(pair, edges.scaled_weights(), first.size)
    return edges.select(first)._replace(weights=weights, directed=False)


def cut_to_fit(views: list[View]) -> list[View]:
    """Cut the largest views down to one size, so that all of them fit in a page."""
    counts = [view.items.size for view in views]
    most_items = fair_limit(counts, MOST_IN_A_VIEW[0], MOST_IN_A_PAGE[0])
    # The first view is all that a reader sees of most communities, so it does not give way.
    limits = [MOST_IN_A_VIEW[0]] + [most_items] * (len(views) - 1)
    views = [_with_items(view, limit) for view, limit in zip(views, limits, strict=True)]
    views = [view if view.of_nodes else _with_main_links(view) for view in views]
    counts = [view.links.size for view in views]
    most_links = fair_limit(counts, MOST_IN_A_VIEW[1], MOST_IN_A_PAGE[1])
    return [_with_links(view, most_links) if view.of_nodes else view for view in views]


def fair_limit(counts: list[int], most_each: int, most_in_all: int) -> int:
    """Return the highest limit on each count that keeps their sum within bounds."""
    sizes = np.array(counts)
    limits = range(1, most_each + 1)
    return max(bisect_right(limits, most_in_all, key=lambda limit: sizes.clip(max=limit).sum()), 1)


def _with_items(view: View, limit: int) -> View:
    """Keep the largest items, and the links among them."""
    if view.items.size <= limit:
        return view
    among = np.maximum(view.links.sources, view.links.targets) < limit
    links = view.links.select(among)._replace(n_nodes=limit)
    return View(view.of_nodes, view.items[:limit], view.sizes[:limit], links)


def _with_main_links(view: View) -> View:
    """Keep each group's strongest links. Nearly all groups touch, so all links would hide them."""
    return view._replace(links=view.links.select(link_ranks(view.links) < _LINKS_OF_A_GROUP))


def _with_links(view: View, limit: int) -> View:
    """Keep every node's strongest link, then its second, and so on up to the limit."""
    if view.links.size <= limit:
        return view
    best = np.argsort(link_ranks(view.links), kind="stable")[:limit]
    return view._replace(links=view.links.select(best))


def link_ranks(links: Edges) -> Indices:
    """Return each link's better rank at its two ends, where an end's heaviest link has rank 0."""
    ends = np.column_stack((links.sources, links.targets)).ravel()
    ranks: Indices = ranks_by_value(ends, links.raw_weights().repeat(2)).reshape(-1, 2).min(axis=1)
    return ranks
