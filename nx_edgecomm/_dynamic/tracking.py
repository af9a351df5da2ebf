"""Lasting names for the communities of separate snapshots."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.base.matching import UNMATCHED, match_labels
from .._inputs.forms import EdgeResult
from .._inputs.labelling import Labelling
from .._inputs.wrappers import unwrap, unwrap_if
from .._results.edge_communities import EdgeCommunities
from .._support.options import check_count
from .._support.warning import warn
from .matching import Links, links_between, share_no_node
from .memory import recalled_names
from .timeline import Timeline


def track_communities(results: Iterable[EdgeResult], *, memory: int = 1) -> Timeline:
    r"""Follow the communities through a sequence of snapshots, and give them names that last.

    Communities are matched by their edges or their nodes, so the snapshots need share no edge.

    Parameters
    ----------
    results : iterable of results
        One result of any edge method for each snapshot, the earliest first. They are not changed.
        igraph's vertices are recognised by their ``name``, if all differ.
    memory : int
        How many snapshots to look back. With 2, a community keeps its name across one snapshot from
        which it is missing, and has neither a death nor a birth.

    Returns
    -------
    Timeline
        The same results, with new ``names``. Its ``events()`` lists the births, deaths, merges and
        splits.

    Notes
    -----
    The membership of node :math:`v` in community :math:`c` is :math:`m_{vc} = \min(1, w_{vc} /
    \bar w_c)`, where :math:`w_{vc}` is its weight there and :math:`\bar w_c` the mean over the
    members. The overlap of two communities is :math:`\sum_v m_{va} m_{vb}`. The size of a community
    is its overlap with itself. A node counts only in the 32 communities where it is strongest.

    Communities of successive snapshots are matched in two steps:

    1. They are paired one to one if the cosine similarity of their edges, or else of their
       memberships, is above 1/2.
    2. Other links follow the members that moved: those that left a community, or joined one,
       between the snapshots. Two communities are linked if their overlap in such members exceeds
       0.4 times the size of the smaller one.

    A community with no predecessor is born, and one with no successor dies. Several predecessors
    mean a merge, and several successors a split.

    Names are integers. In a merge or a split, the largest part keeps the name. With `memory`, a
    community first takes the name of the most similar remembered one, if either cosine is above
    1/2. Names are never reused for other communities.

    References
    ----------
    D. Greene, D. Doyle and P. Cunningham, "Tracking the evolution of communities in dynamic social
    networks", ASONAM 2010, for events from matches between snapshots.

    Examples
    --------
    >>> import networkx as nx
    >>> import nx_edgecomm as ec
    >>> apart = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(4))
    >>> together = nx.complete_graph(9)
    >>> results = [ec.link_communities(G) for G in (apart, together, apart)]
    >>> timeline = ec.track_communities(results)
    >>> [found.names for found in timeline]
    [(0, 1), (0,), (0, 2)]
    >>> timeline.events()
       step  event  before   after
    0     1  merge  (0, 1)    (0,)
    1     2  split    (0,)  (0, 2)
    """
    memory = check_count("memory", memory)
    snapshots = _read_results(results)
    n_names = len(snapshots[0])
    names = np.arange(n_names)
    named = [_with_lasting_names(snapshots[0], names)]
    all_links = []
    for step, (before, after) in enumerate(pairwise(map(unwrap, snapshots)), start=1):
        if share_no_node(before.names, after.names):
            warn(
                f"snapshots {step - 1} and {step} share no node, so no community lasts; if they "
                "should, give the nodes the same ids, of the same type"
            )
        links = links_between(before, after)
        recalled = recalled_names([unwrap(found) for found in named[-memory:]], after)
        names = _inherited_names(links, names, recalled)
        unnamed = np.flatnonzero(names == UNMATCHED)
        names[unnamed] = n_names + np.arange(unnamed.size)
        n_names += unnamed.size
        named.append(_with_lasting_names(snapshots[step], names))
        all_links.append(links)
    return Timeline(named, all_links)


def _inherited_names(links: Links, old_names: NDArray[Any], recalled: NDArray[Any]) -> NDArray[Any]:
    """Return the recalled names, with those that the links pass on to the other communities."""
    passed = old_names[links.old]
    is_open = (recalled[links.new] == UNMATCHED) & ~np.isin(passed, recalled)
    old, new, overlap = (column[is_open] for column in links)
    ancestor = match_labels(old, new, overlap, recalled.size)
    return np.where(ancestor == UNMATCHED, recalled, np.append(old_names, UNMATCHED)[ancestor])


def _read_results(results: Any) -> list[EdgeCommunities]:
    wanted = "results must hold one result of an edge method for each snapshot"
    if unwrap_if(results, Labelling) is not None:
        raise TypeError(f"{wanted}; got a single result, so pass a list such as [earlier, later]")
    if isinstance(results, Mapping):
        raise TypeError(f"{wanted}; got a dict, so pass its values in order of time")
    if not isinstance(results, Iterable):
        raise TypeError(f"{wanted}; got {type(results).__name__}")
    snapshots = []
    for step, result in enumerate(results):
        if unwrap_if(result, Labelling) is None:
            raise TypeError(
                f"{wanted}; item {step} is of type {type(result).__name__}. Cluster each graph "
                "first, for example with edge_louvain_communities"
            )
        is_ours = isinstance(result, EdgeCommunities)
        snapshots.append(result if is_ours else result.as_edge_communities())  # igraph's
    if not snapshots:
        raise ValueError(f"{wanted}; got none. A generator can be read only once")
    return snapshots


def _with_lasting_names(found: EdgeCommunities, names: NDArray[Any]) -> EdgeCommunities:
    inner = unwrap(found)
    return EdgeCommunities(
        inner.graph, inner.labels, found.quality, found.parameters, names, inner.confidence, names
    )
