"""Scores that compare two covers of the nodes."""

from collections.abc import Callable

import scipy.sparse as sp

from .._core.measures import covers
from .._inputs.covers import read_covers
from .._inputs.forms import Cover
from .._results.edge_set import EdgeSet
from .._support.choices import MATCHES, Match
from .._support.options import check_choice


def f1_score(found: Cover, truth: Cover, *, match: Match = "both") -> float:
    r"""Return the average F1 between each community and its best match in the other cover.

    .. math:: F_1 = \frac{1}{2} \Big( \operatorname*{mean}_{T} \max_C f(T, C)
              + \operatorname*{mean}_{C} \max_T f(T, C) \Big), \qquad
              f(T, C) = \frac{2 |T \cap C|}{|T| + |C|}

    Parameters
    ----------
    found, truth : sets of nodes, or EdgeCommunities
        Two covers, which may be over different nodes. Empty sets are ignored. A result stands
        for its ``node_communities()``.
    match : {"both", "truth", "found"}
        Whose communities look for a match. Use ``"truth"`` if the ground truth is incomplete.

    Returns
    -------
    float
        From 0 to 1. The score is 1 if both covers are empty, and 0 if only one is.

    References
    ----------
    J. Yang and J. Leskovec, "Overlapping community detection at scale: a nonnegative matrix
    factorization approach", WSDM, 2013.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> ec.f1_score([{1, 2, 3}, {3, 4}], [{1, 2}, {3, 4}])
    0.9
    """
    check_choice("match", match, MATCHES)

    def mean_best_f1(ours: sp.csr_array, theirs: sp.csr_array) -> float:
        scores = []
        if match != "truth":
            scores.append(covers.best_f1(ours, theirs))
        if match != "found":
            scores.append(covers.best_f1(theirs, ours))
        return sum(scores) / len(scores)

    return _compare(mean_best_f1, found, truth)


def overlapping_nmi(found: Cover, truth: Cover) -> float:
    r"""Return the normalised mutual information of two covers, over the union of their nodes.

    .. math:: \mathrm{NMI} = \frac{H(X) - H(X|Y) + H(Y) - H(Y|X)}{2 \max(H(X), H(Y))}

    Each community is a binary variable, and is conditioned on its best match in the other cover.
    The two covers, and the score of empty ones, are as in :func:`f1_score`.

    References
    ----------
    A. F. McDaid, D. Greene and N. Hurley, "Normalized mutual information to evaluate overlapping
    community finding algorithms", arXiv:1110.2515, 2011: the variant normalised by the larger
    entropy.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> round(ec.overlapping_nmi([{1, 2, 3}, {3, 4}], [{1, 2}, {3, 4}]), 4)
    0.6556
    """
    return _compare(covers.overlapping_nmi, found, truth)


def omega_index(found: Cover, truth: Cover) -> float:
    r"""Return the agreement of two covers on how many communities each pair of nodes shares.

    .. math:: \Omega = \frac{p_o - p_e}{1 - p_e}

    :math:`p_o` is the share of pairs on which they agree, over the union of their nodes, and
    :math:`p_e` that expected by chance. On partitions it is the adjusted Rand index. The
    two covers, and the score of empty ones, are as in :func:`f1_score`.

    References
    ----------
    L. M. Collins and C. W. Dent, "Omega: a general formulation of the Rand index of cluster
    recovery suitable for non-disjoint solutions", Multivariate Behavioral Research 23, 231-242,
    1988.

    Examples
    --------
    >>> import nx_edgecomm as ec
    >>> round(ec.omega_index([{1, 2, 3}, {3, 4}], [{1, 2}, {3, 4}]), 4)
    0.4
    """
    return _compare(covers.omega_index, found, truth)


def _compare(
    score: Callable[[sp.csr_array, sp.csr_array], float], found: Cover, truth: Cover
) -> float:
    """Score two covers over the union of their nodes. An empty one matches only another."""
    ours, theirs = read_covers(found, truth, edge_set=EdgeSet)
    if not (ours.nnz and theirs.nnz):
        return float(ours.nnz == theirs.nnz)
    return score(ours, theirs)
