"""The data of the page: an outline that is cut down, laid out and turned into plain lists."""

from itertools import pairwise
from typing import Any

import numpy as np
import scipy.sparse as sp

from ..._core.base.arrays import Edges, Floats, Indices, sum_by
from ..._core.base.labels import ranks_within
from ..._inputs.graph import arrays_of, names_of
from ..layout import default_layout
from .outline import NO_PARENT, Outline, View, counted
from .views import cut_to_fit, fair_limit

_GRID = 100_000  # positions are whole numbers up to this, which are short as text
_MOST_SHARES = 500_000  # in a page
_LONGEST_TEXT = 200
_LEAST_PULL = 1e-9  # of a member at its disc; a community may weigh nothing


def page_content(outline: Outline, xy: Floats | None) -> dict[str, Any]:
    """Return what explorer.js reads. Only the nodes and groups that it can show are numbered."""
    whole = [outline.first_view, *outline.views.values()]
    views = cut_to_fit(whole)
    nodes = _distinct([view.items for view in views if view.of_nodes])
    groups = _distinct([view.items for view in views if not view.of_nodes], list(outline.views))
    number_of = {group: number for number, group in enumerate(groups.tolist())}
    number_of[NO_PARENT] = NO_PARENT

    placer = _Placer(outline.members, xy)
    rows = []
    for view, uncut, group in zip(views, whole, [NO_PARENT, *outline.views], strict=True):
        row = _view_row(view, placer.place(view))
        row["items"] = np.searchsorted(nodes if view.of_nodes else groups, view.items).tolist()
        row["group"] = number_of[group]
        row["note"] = _cut_note(view, uncut)
        rows.append(row)

    shares, others = _main_shares(outline.shares[nodes], groups)
    sides = names_of(outline.graph).sides
    return {
        "title": outline.title,
        "ofEdges": outline.of_edges,
        "legend": outline.legend,
        "notes": outline.notes + _page_notes(views[1:], whole[1:]),
        "views": rows,
        "listed": [number_of[group] for group in outline.listed],
        "groups": [_group_row(outline, group, number_of) for group in groups.tolist()],
        "nodes": {
            "names": [_short(str(title)) for title in names_of(outline.graph).titles[nodes]],
            "degrees": arrays_of(outline.graph).degrees()[nodes].astype(int).tolist(),
            "sides": [] if sides is None else sides[nodes].astype(int).tolist(),
            "shares": shares,
            "others": others,
            "background": outline.background[nodes].round(3).tolist(),
        },
    }


class _Placer:
    """Gives the positions in each view: the user's, or a layout of that view alone."""

    def __init__(self, members: sp.csr_array, xy: Floats | None) -> None:
        self._layouts: dict[tuple[int, bytes, bytes], Floats] = {}
        self._given = None
        if xy is not None:
            xy = xy / (np.abs(xy).max(initial=0) or 1)  # so that no sum overflows
            members = members.copy()
            members.data += _LEAST_PULL
            self._given = xy, (members.T @ xy) / members.sum(axis=0)[:, None]

    def place(self, view: View) -> Floats:
        if self._given is None:
            return self._layout(view.links)
        of_nodes, of_groups = self._given
        return (of_nodes if view.of_nodes else of_groups)[view.items]

    def _layout(self, links: Edges) -> Floats:
        # Thousands of small communities have only a few shapes among them.
        shape = (links.n_nodes, links.sources.tobytes(), links.targets.tobytes())
        if shape not in self._layouts:
            self._layouts[shape] = default_layout(links._replace(weights=None), None, seed=0)
        return self._layouts[shape]


def _distinct(parts: list[Indices], others: list[int] | None = None) -> Indices:
    return np.unique(np.concatenate([np.array(others or [], np.int32), *parts]))


def _view_row(view: View, xy: Floats) -> dict[str, Any]:
    if xy.size:
        xy = xy - xy.min(axis=0)
        xy = xy / (xy.max() or 1) * _GRID
    x, y = np.rint(xy).astype(int).T.tolist()
    widths = np.rint(9 * np.sqrt(view.links.scaled_weights()))  # one digit each
    return {
        "ofNodes": view.of_nodes,
        "sizes": view.sizes.astype(int).tolist(),
        "x": x,
        "y": y,
        "sources": view.links.sources.tolist(),
        "targets": view.links.targets.tolist(),
        "widths": widths.astype(int).tolist(),
    }


def _group_row(outline: Outline, group: int, number_of: dict[int, int]) -> dict[str, Any]:
    described = outline.describe(group)
    return {
        "title": _short(described.title),
        "tag": _short(described.tag),
        "color": described.color,
        "facts": described.facts,
        "topNodes": _short(" · ".join(described.top_nodes)),
        "parent": number_of.get(described.parent, NO_PARENT),
        "note": described.note,
    }


def _main_shares(shares: sp.csr_array, groups: Indices) -> tuple[list[Any], list[float]]:
    """Return each node's [group, share] pairs, the largest first, and the sum of those left out."""
    n_nodes = shares.shape[0]
    entries = shares[:, groups[groups < shares.shape[1]]].tocoo()
    counts = np.bincount(entries.row, minlength=n_nodes).tolist()
    limit = fair_limit(counts, groups.size, _MOST_SHARES)
    order = np.lexsort((entries.col, -entries.data, entries.row))
    kept = order[ranks_within(entries.row[order].astype(np.int32)) < limit]
    owners = entries.row[kept]
    values = entries.data[kept]

    pairs = list(zip(entries.col[kept].tolist(), values.round(3).tolist(), strict=True))
    bounds = np.searchsorted(owners, np.arange(n_nodes + 1)).tolist()
    others = shares.sum(axis=1) - sum_by(owners, values, n_nodes)
    return [pairs[start:stop] for start, stop in pairwise(bounds)], others.round(3).tolist()


def _page_notes(views: list[View], whole: list[View]) -> list[str]:
    """Say how many views lost discs, and how many lost only lines."""
    pairs = list(zip(views, whole, strict=True))
    n_cut = sum(bool(_cut_note(view, uncut)) for view, uncut in pairs)
    n_lost_discs = sum(view.items.size < uncut.items.size for view, uncut in pairs)
    notes = []
    if n_lost_discs:
        notes.append(
            f"Cut down to fit a page: in {counted(n_lost_discs, 'view')}, only the best-linked "
            "nodes or the largest communities are drawn, and can be searched."
        )
    if n_cut > n_lost_discs:
        where = counted(n_cut - n_lost_discs, "view")
        notes.append(f"Cut down to fit a page: some lines are left out of {where}.")
    return notes


def _cut_note(view: View, uncut: View) -> str:
    pairs = f"{view.links.size:,} of {uncut.links.size:,} linked pairs"
    lost_lines = view.of_nodes and view.links.size < uncut.links.size
    if view.items.size < uncut.items.size:
        what = "best-linked of {:,} nodes" if view.of_nodes else "largest of {:,} communities"
        kept = f"the {view.items.size:,} {what.format(uncut.items.size)}"
        if lost_lines:
            kept += f" and {pairs}"
    elif lost_lines:
        kept = f"all its nodes, but {pairs}"
    else:
        return ""
    return f"Cut down to fit a page: this view has {kept}."


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"
