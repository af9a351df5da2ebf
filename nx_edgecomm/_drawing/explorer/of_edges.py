"""The outline of edge communities: one view of them all, and one of each."""

import numpy as np

from ..._core.base.arrays import Edges, Indices, index_range
from ..._core.base.labels import BACKGROUND
from ..._core.measures.shares import as_shares
from ..._inputs.graph import without_isolated_nodes
from ..._inputs.labelling import Labelling
from ..._results.overlaps import shared_nodes
from ..._results.tables import background_shares, community_columns
from ..palette import community_colors
from . import outline
from .outline import BACKGROUND_COLOR, Group, Outline, View, counted, isolated_notes
from .views import simple_links, view_of


def edge_outline(found: Labelling) -> Outline:
    """Return the outline in which group c is community c, and the background comes last."""
    n_communities = found.n_communities
    n_shown = min(n_communities, outline.MOST_VIEWS)
    views = {label: _inside(found.arrays, found.edges_in(label)) for label in range(n_shown)}
    title = f"{counted(n_communities, 'community', 'communities')} of "
    title += counted(found.labels.size - found.n_background, "edge")
    listed = []
    if found.n_background:
        views[n_communities] = _inside(found.arrays, found.edges_in(BACKGROUND))
        listed.append(n_communities)
        title += f", and {found.n_background:,} in the background"

    columns = community_columns(found)
    colors = community_colors(found)

    def describe(label: int) -> Group:
        if label == n_communities:
            facts = f"{counted(found.n_background, 'edge')} in no community"
            return Group("Background", "", BACKGROUND_COLOR, facts, [])
        row = {heading: values[label] for heading, values in columns.items()}
        top_nodes = [str(node) for node in row["top_nodes"]]
        facts = f"{counted(row['edges'], 'edge')}, {counted(row['nodes'], 'node')}, "
        facts += f"{row['border_nodes']:,} shared"
        if "confidence" in row:
            facts += f", confidence {row['confidence']:.2f}"
        name = tag = str(row["name"])
        if isinstance(row["name"], int | np.integer):  # a bare number says little
            name, tag = f"Community {name}", f"{name} · {top_nodes[0]}"
        return Group(name, tag, colors[label], facts, top_nodes)

    return Outline(
        graph=found.graph,
        title=title,
        of_edges=True,
        legend="A disc is a community, sized by its edges. Lines join those that share most nodes.",
        first_view=_overview(found, n_shown),
        views=views,
        listed=listed,
        describe=describe,
        members=as_shares(found.touched),
        shares=found.shares,
        background=background_shares(found),
        notes=_notes(found, n_shown),
    )


def _overview(found: Labelling, n_shown: int) -> View:
    """Return the view of the largest communities, linked by the nodes that they share."""
    largest = Labelling(found.graph, np.where(found.labels < n_shown, found.labels, BACKGROUND))
    shared = shared_nodes(largest)
    links = Edges(n_shown, shared.row, shared.col, shared.data.astype(np.float64), directed=False)
    return View(False, index_range(n_shown), found.sizes[:n_shown].astype(np.float64), links)


def _inside(edges: Edges, chosen: Indices) -> View:
    """Return the view of some edges and their ends."""
    local, nodes = without_isolated_nodes(edges.select(chosen))
    return view_of(True, nodes, local.degrees(), simple_links(local))


def _notes(found: Labelling, n_shown: int) -> list[str]:
    notes = []
    if n_shown < found.n_communities:
        notes.append(
            f"Cut down to fit a page: these are the {n_shown:,} largest of "
            f"{found.n_communities:,} communities."
        )
    return notes + isolated_notes(found.arrays)
