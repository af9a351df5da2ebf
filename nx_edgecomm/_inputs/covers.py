"""Read covers: sets of nodes that may overlap, and come without a graph."""

from collections.abc import Collection, ItemsView, Mapping, Set
from itertools import chain
from typing import Any, NoReturn

import numpy as np
import scipy.sparse as sp
from networkx.classes.reportviews import NodeDataView, OutEdgeDataView

from .labelling import Labelling
from .names import Node
from .node_ids import NodeIds, clustered_ids, comparable
from .node_labels import cover_matrix, flatten
from .values import as_members, encode, first_missing, is_collection, is_table, warn_of_twins
from .wrappers import unwrap_if

# These yield tuples, which are no communities.
_VIEWS = (ItemsView, NodeDataView, OutEdgeDataView)
_NUMBERS = (int, float, np.integer, np.floating)


def read_covers(first: Any, second: Any, edge_set: type) -> tuple[sp.csr_array, sp.csr_array]:
    """Return two nodes x communities matrices over the union of the nodes, without empty sets.

    `edge_set` is the class of a result's communities, which lives in a higher layer.
    """
    ours, our_labels = flatten(_communities(first, edge_set))
    theirs, their_labels = flatten(_communities(second, edge_set))
    try:
        ours, theirs = comparable_members(first, ours, second, theirs)
        codes, nodes = encode(ours + theirs)
    except TypeError:
        _refuse("lists of lists, such as all the levels of a hierarchy")
    if first_missing(codes, nodes) is not None:
        raise ValueError("a node id in a cover is missing (None or NaN); drop it")
    if _are_edges_of(ours, theirs) or _are_edges_of(theirs, ours):
        _refuse("sets of edges beside sets of nodes")
    warn_of_twins(nodes)
    return (
        cover_matrix(codes[: len(ours)], our_labels, len(nodes)),
        cover_matrix(codes[len(ours) :], their_labels, len(nodes)),
    )


def comparable_members(
    first: Any, ours: list[Any], second: Any, theirs: list[Any]
) -> tuple[list[Node], list[Node]]:
    """Return the members of two covers, with igraph's vertices by name where those are to match."""
    our_ids = _ids(first, ours)
    their_ids = _ids(second, theirs)
    our_keys, their_keys = comparable(our_ids, their_ids)
    if our_keys is not our_ids.nodes:
        ours = list(map(list(our_keys).__getitem__, ours))
    if their_keys is not their_ids.nodes:
        theirs = list(map(list(their_keys).__getitem__, theirs))
    return ours, theirs


def _ids(cover: Any, members: list[Node]) -> NodeIds:
    """Return the nodes of the cover's graph if it knows one, and otherwise its members."""
    result = unwrap_if(cover, Labelling)
    if result is not None:
        return result.names.ids
    return clustered_ids(cover) or NodeIds(members)


def _communities(cover: Any, edge_set: type) -> list[Collection[Node]]:
    """Return the communities that have members."""
    result = unwrap_if(cover, Labelling)
    if result is not None:
        return list(result.node_sets())
    if type(cover).__module__.startswith("cdlib."):
        cover = cover.communities
    if sp.issparse(cover) or is_table(cover):
        _refuse("a matrix or a table")
    if not is_collection(cover) or isinstance(cover, (Mapping, *_VIEWS)):
        _refuse(f"labels, as in this {type(cover).__name__}")
    given = as_members(cover)
    if not all(map(is_collection, given)):
        _refuse("labels")
    if any(isinstance(community, edge_set) for community in given):
        _refuse("sets of edges")
    communities = [each if isinstance(each, Set) else as_members(each) for each in given]
    if _is_membership_matrix(communities):
        _refuse("a matrix of memberships")
    return [community for community in communities if community]


def _is_membership_matrix(rows: list[Any]) -> bool:
    """Return whether these are equally long lists of flags or shares, rather than of nodes."""
    if not all(isinstance(row, list) for row in rows) or len(set(map(len, rows))) != 1:
        return False
    if rows[0] and all(isinstance(value, bool | np.bool_) for value in chain(*rows)):
        return True
    if len(rows) * len(rows[0]) <= 2:  # [[0, 1]] and [[0], [1]] are nodes
        return False
    are_shares = (isinstance(value, _NUMBERS) and 0 <= value <= 1 for value in chain(*rows))
    return all(are_shares)


def _are_edges_of(members: list[Any], nodes: list[Node]) -> bool:
    """Return whether the members are no nodes of the other cover, but pairs of them."""
    if not all(isinstance(member, tuple) and len(member) in (2, 3) for member in members):
        return False
    known = set(nodes)
    ends = chain.from_iterable(member[:2] for member in members)
    return known.isdisjoint(members) and not known.isdisjoint(ends)


def _refuse(given: str) -> NoReturn:
    raise TypeError(
        "a cover must be a whole result or sets of nodes, such as [{1, 2}, {2, 3}]; "
        f"not {given}"
    ) from None
