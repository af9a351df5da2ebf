"""What a result says of each community, node and edge, as columns of arrays.

Nodes, keys and names of mixed types are given as text, so that each column has one type.
"""

from itertools import pairwise
from operator import itemgetter
from typing import Any

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from .._core.base.arrays import Flags, Floats, Indices, index_range, sum_by
from .._core.base.labels import BACKGROUND, count_members, pair_keys
from .._inputs.labelling import Labelling
from .._inputs.stored import in_one_type, is_mixed
from .._support.extras import import_extra

Columns = dict[str, NDArray[Any]]

N_TOP_NODES = 5


def community_columns(
    found: Labelling, min_share: float = 0.0, mixed_as_text: bool = False
) -> Columns:
    """Return the columns of community_table(). Pictures want names and nodes as they are."""
    names = np.fromiter(found.community_names, object)
    titles = in_one_type(found.names.titles) if mixed_as_text else found.names.titles
    n_communities = found.n_communities
    members = found.presence_from(min_share)
    n_nodes = _count_columns(members)
    n_memberships = np.diff(members.indptr)
    on_border = np.repeat(n_memberships > 1, n_memberships)
    is_link = found.arrays.scaled_weights() > 0
    if min_share:
        is_link &= _joins_members(found, members)
    n_links = count_members(found.labels, n_communities, is_link)
    columns: Columns = {
        "name": in_one_type(names) if mixed_as_text else names,
        "edges": found.sizes.astype(np.int64),
        "nodes": n_nodes,
        "weight": count_members(found.labels, n_communities, found.arrays.raw_weights()),
        "density": _ratio(n_links, _possible_edges(found, members)),
        "border_nodes": np.bincount(members.indices[on_border], minlength=n_communities),
        "top_nodes": top_nodes(found, titles, min_share=min_share),
    }
    if found.confidence is not None:
        columns["confidence"] = (
            count_members(found.labels, n_communities, found.confidence) / found.sizes
        )
    if found.names.sides is not None:
        columns |= _side_columns(found, found.names.sides, min_share, mixed_as_text)
    return columns


def _side_columns(found: Labelling, sides: Flags, min_share: float, mixed_as_text: bool) -> Columns:
    """Return the number of members and the top nodes on each side, by their ids on that side."""
    titles = found.names.titles.copy()
    if found.names.bipartite:
        titles = np.fromiter(map(itemgetter(1), found.names.node_objects), object)
    members = found.presence_from(min_share)
    counts: Columns = {}
    tops: Columns = {}
    for side, is_on_side in enumerate((~sides, sides)):
        if mixed_as_text:
            titles[is_on_side] = in_one_type(titles[is_on_side])
        counts[f"nodes_{side}"] = _count_columns(members[is_on_side])
        tops[f"top_nodes_{side}"] = top_nodes(found, titles, is_on_side, min_share)
    return counts | tops


def node_columns(found: Labelling, as_names: bool = False) -> Columns:
    """Return the columns of node_table()."""
    edges = found.arrays
    shares = found.shares
    n_communities = np.diff(shares.indptr)
    node_of_entry = np.repeat(index_range(edges.n_nodes), n_communities)
    main, share = main_communities(found)
    participation = 1.0 - sum_by(node_of_entry, shares.data**2, edges.n_nodes)
    participation[n_communities < 2] = 0.0
    degree = edges.degrees()
    with np.errstate(over="ignore"):  # a strength beyond the largest float is inf
        strength = edges.sum_at_ends(edges.raw_weights())

    columns: Columns = {"node": in_one_type(found.names.nodes)}
    if found.names.given_titles is not None:
        columns["name"] = in_one_type(found.names.titles)
    columns |= {
        "degree": degree.astype(np.int64),
        "strength": strength,
        "community": label_column(found, main, as_names),
        "share": share,
        "n_communities": n_communities.astype(np.int64),
        "participation": participation,
        "bridging": np.where(participation > 0, strength, 0.0) * participation,
    }
    if found.confidence is not None:
        columns["confidence"] = _ratio(found.arrays.sum_at_ends(found.confidence), degree, np.nan)
    columns["background_share"] = background_shares(found)
    if found.names.sides is not None:
        columns["side"] = found.names.sides.astype(np.int64)
    return columns


def edge_columns(found: Labelling, as_names: bool) -> Columns:
    """Return the columns of to_pandas()."""
    names = found.names
    ends = {"source": found.arrays.sources, "target": found.arrays.targets}
    nodes = names.node_objects
    # Both columns become text or neither, so that a node has one spelling.
    if any(is_mixed(nodes[np.bincount(end).nonzero()]) for end in ends.values()):
        nodes = in_one_type(nodes)
    columns: Columns = {title: nodes[end] for title, end in ends.items()}
    if names.has_keys:
        columns["key"] = names.key_objects
        if names.given_keys is not None:
            columns["key"] = in_one_type(names.given_keys)
    columns["weight"] = found.arrays.raw_weights()
    columns["community"] = label_column(found, found.labels, as_names)
    if found.confidence is not None:
        columns["confidence"] = found.confidence
    return columns


def label_column(found: Labelling, labels: Indices, as_names: bool) -> NDArray[Any]:
    """Return these labels as they are, or their names, with None for the background."""
    if not as_names:
        return labels
    names = in_one_type(found.community_names)
    if (labels == BACKGROUND).any():
        return np.append(names, np.array([None]))[labels]  # BACKGROUND is -1
    if set(map(type, names)) <= {int, float, bool}:  # Polars takes no numbers as objects
        numbers = np.array(names.tolist())
        if numbers.tolist() == names.tolist():  # unless huge ints were rounded
            return numbers[labels]
    return names[labels]


def as_frame(columns: Columns) -> Any:
    """Return a DataFrame of copies, in which each column of objects has its natural type."""
    pandas = import_extra("pandas", "pandas")
    series = {}
    for title, values in columns.items():
        series[title] = pandas.Series(values, dtype=values.dtype, copy=True)
        # Ints beside None would come back as floats, which may be other names.
        if values.dtype == object and len(set(map(type, values))) == 1:
            series[title] = series[title].infer_objects()
    return pandas.DataFrame(series)


def main_communities(found: Labelling) -> tuple[Indices, Floats]:
    """Return each node's heaviest community and its share there. A tie goes to the larger one."""
    shares = found.shares
    lengths = np.diff(shares.indptr)
    members = np.flatnonzero(lengths)
    share = np.zeros(lengths.size)
    main = np.full(lengths.size, BACKGROUND, np.int32)
    if members.size:
        starts = shares.indptr[members]
        share[members] = np.maximum.reduceat(shares.data, starts)
        is_heaviest = shares.data == np.repeat(share, lengths)
        candidates = np.where(is_heaviest, shares.indices, found.n_communities)
        main[members] = np.minimum.reduceat(candidates, starts)
    return main, share


def top_nodes(
    found: Labelling, titles: NDArray[Any], among: Flags | None = None, min_share: float = 0.0
) -> NDArray[np.object_]:
    """Return a list for each community: the titles of its heaviest nodes, perhaps `among` some."""
    members = found.presence_from(min_share)
    if not min_share and not _count_columns(members).all():  # its edges all weigh 0
        members = found.touched
    entries = members.tocoo()
    nodes, labels, weights = entries.row, entries.col, entries.data
    if found.arrays.weights is not None:  # a node without weight is present by count
        weights = weights * (found.arrays.strengths() > 0)[nodes]
    if among is not None:
        nodes, labels, weights = (column[among[nodes]] for column in (nodes, labels, weights))

    order = np.lexsort((-weights, labels))  # stable, so ties keep the order of the nodes
    labels = labels[order]
    all_labels = np.arange(found.n_communities + 1)
    rank = np.arange(labels.size) - np.searchsorted(labels, all_labels)[labels]
    is_top = rank < N_TOP_NODES
    shown = titles[nodes[order[is_top]]].tolist()
    bounds = np.searchsorted(labels[is_top], all_labels).tolist()
    return np.fromiter((shown[start:stop] for start, stop in pairwise(bounds)), object)


def background_shares(found: Labelling) -> Floats:
    """Return the share of each node's weight that is in no community; by count if it has none."""
    is_background = found.labels == BACKGROUND
    weights = found.arrays.scaled_weights()
    by_count = _ratio(
        found.arrays.sum_at_ends(is_background.astype(np.float64)), found.arrays.degrees()
    )
    strength = found.arrays.sum_at_ends(weights)
    by_weight = _ratio(found.arrays.sum_at_ends(weights * is_background), strength)
    return np.where(strength > 0, by_weight, by_count)


def _count_columns(matrix: sp.csr_array) -> NDArray[np.int64]:
    """Return the number of entries in each column."""
    return np.bincount(matrix.indices, minlength=matrix.shape[1])


def _joins_members(found: Labelling, members: sp.csr_array) -> Flags:
    """Return whether both ends of each edge are members of its community."""
    entries = members.tocoo()
    held = pair_keys(entries.row, entries.col)
    at_source = np.isin(pair_keys(found.arrays.sources, found.labels), held)
    at_target = np.isin(pair_keys(found.arrays.targets, found.labels), held)
    return at_source & at_target


def _possible_edges(found: Labelling, members: sp.csr_array) -> Floats:
    """Return how many edges the members of each community could have. A side has none inside."""
    n_nodes = _count_columns(members)
    n_pairs = n_nodes * (n_nodes - 1.0) / 2
    if found.names.sides is not None:
        n_second = _count_columns(members[found.names.sides])
        n_pairs = (n_nodes - n_second) * n_second.astype(np.float64)
    possible: Floats = n_pairs * (2 if found.arrays.directed else 1)
    return possible


def _ratio(above: NDArray[Any], below: NDArray[Any], undefined: float = 0.0) -> Floats:
    ratio: Floats = np.divide(above, below, out=np.full(below.size, undefined), where=below > 0)
    return ratio
