"""Which community gets which colour. Every picture and page asks here."""

from collections.abc import Sequence

import numpy as np
import scipy.sparse as sp

from .._core.base.arrays import Edges, Floats, Indices
from .._core.base.labels import count_labels
from .._inputs.labelling import Labelling
from .._results.tree import Tree

# Paul Tol's "muted" scheme, which colour-blind readers can tell apart.
_MUTED = [
    "#CC6677",  # rose
    "#332288",  # indigo
    "#DDCC77",  # sand
    "#117733",  # green
    "#88CCEE",  # cyan
    "#882255",  # wine
    "#44AA99",  # teal
    "#999933",  # olive
    "#AA4499",  # purple
]
_FURTHER = [
    "#EE7733",  # orange
    "#0077BB",  # blue
    "#CC2211",  # red
    "#66CC44",  # lime
    "#9988EE",  # lavender
    "#8C510A",  # brown
    "#F2A0D0",  # pink
    "#00505F",  # petrol
    "#FFB000",  # amber
    "#FF3399",  # magenta
    "#7722DD",  # violet
    "#88E0B0",  # mint
    "#4A4A10",  # moss
    "#FFAA88",  # peach
    "#00BBDD",  # turquoise
]
COLORS = _MUTED + _FURTHER
GREY = "#BBBBBB"  # for what belongs to no one community
PALE = "#CCCCCC"  # for the background
_CHOSEN_UP_TO = 5000  # communities; those after them are specks, and take the colours in turn
_LEAST_CONTACT = 1e-3  # edges that weigh nothing are drawn too
_CHANNEL_WEIGHTS = (3, 4, 2)  # roughly how much the eye makes of red, green and blue


def community_colors(found: Labelling, palette: Sequence[str] = COLORS) -> list[str]:
    """Return a hex colour for each label. Communities that share a node get unlike colours.

    In a stream or a timeline it matters more that a community keeps its colour. A selection has
    the colours of the whole result.
    """
    if found.serials is not None:
        return lasting_colors(found.serials, palette)
    if found.whole is not None:
        colors = _colors_apart(found.whole.shares, palette)
        return [colors[label] for label in found.whole.labels.tolist()]
    return _colors_apart(found.shares, palette)


def lasting_colors(serials: Sequence[int], palette: Sequence[str] = COLORS) -> list[str]:
    """Return a hex colour for each lasting name. It depends on nothing that can change."""
    return [palette[serial % len(palette)] for serial in serials]


def partition_colors(edges: Edges, labels: Indices, palette: Sequence[str] = COLORS) -> list[str]:
    """Return a hex colour for each label of the nodes. Linked communities get unlike colours."""
    k = count_labels(labels)
    ends = (labels[edges.sources], labels[edges.targets])
    counts = sp.csr_array((np.ones(edges.size), ends), shape=(k, k))
    links = sp.coo_array(sp.triu(counts + counts.T, k=1))
    places = np.tile(np.arange(links.nnz), 2)  # each linked pair meets at a place of its own
    communities = np.append(links.row, links.col)
    amounts = np.tile(np.sqrt(links.data), 2)
    return _colors_apart(sp.csr_array((amounts, (places, communities)), (links.nnz, k)), palette)


def level_colors(tree: Tree, level: int) -> list[str]:
    """Return a hex colour for each label of one level of a hierarchy."""
    if tree.of_edges:
        return community_colors(Labelling(tree.graph, tree.levels[level]))
    return partition_colors(tree.items.edges, tree.levels[level])


def _colors_apart(touching: sp.csr_array, palette: Sequence[str]) -> list[str]:
    """Return a colour for each column of a places x communities matrix, the largest first.

    The first take the palette in order; of ours, only its first nine. Each other takes the colour
    that is least present at its places; among those, the least used; and among those, the least
    like what is present.
    """
    n_in_order = len(_MUTED) if palette is COLORS else len(palette)
    if touching.shape[1] <= n_in_order:
        return list(palette[: touching.shape[1]])
    n_places, n_communities = touching.shape
    chosen = np.arange(n_communities) % len(palette)
    columns = sp.csc_array(touching)
    likeness = _likeness(palette)
    present = np.zeros((n_places, len(palette)), np.float32)
    n_uses = np.zeros(len(palette))
    for community in range(min(n_communities, _CHOSEN_UP_TO)):
        entries = slice(columns.indptr[community], columns.indptr[community + 1])
        places = columns.indices[entries]
        amounts = columns.data[entries] + _LEAST_CONTACT
        if community >= n_in_order:
            contact = amounts @ present[places]
            chosen[community] = np.lexsort((likeness @ contact, n_uses, contact))[0]
        present[places, chosen[community]] += amounts
        n_uses[chosen[community]] += 1
    return [palette[color] for color in chosen.tolist()]


def _likeness(palette: Sequence[str]) -> Floats:
    """Return how alike each two colours look: 1 if they are the same, and near 0 if far apart."""
    rgb = np.array([list(bytes.fromhex(color[1:7])) for color in palette]) / 255
    squared_distance = (rgb[:, None] - rgb) ** 2 @ _CHANNEL_WEIGHTS
    return np.asarray(np.exp(-3 * squared_distance))
