"""Swap the ends of edges in a simple graph, which keeps every degree."""

from typing import NamedTuple

import numpy as np

from .arrays import Edges, Flags, Indices, chunks, index_range
from .jit import helper, kernel
from .threads import end_if_cancelled

_TRIES_PER_EDGE = 20
_NONE = -1  # the end of a chain


class _Table(NamedTuple):
    """The edges, in a hash table that finds them by their ends, either way round."""

    tails: Indices  # by edge
    heads: Indices
    salt: Indices  # by node: a random bucket. That of an edge mixes those of its ends.
    first: Indices  # by bucket: the first edge of its chain
    following: Indices  # by edge: the next one in its chain


def swap_ends(
    edges: Edges,
    classes: Indices,
    is_oriented: Flags,
    rng: np.random.Generator,
    tries_per_edge: int = _TRIES_PER_EDGE,
) -> None:
    """Rewire the edges in place. None is a loop and no two join the same nodes, before or after.

    An edge swaps only within its class, and the edges are in order of class. In a class that is
    oriented, sources stay sources. Edges after the last one with a class stay where they are.
    """
    n_edges = edges.size
    n_buckets = 1 << n_edges.bit_length()
    salt = rng.integers(n_buckets, size=edges.n_nodes, dtype=np.int32)
    no_chains = np.full(n_buckets, _NONE, np.int32)
    table = _Table(edges.sources, edges.targets, salt, no_chains, index_range(n_edges))
    for start, stop in chunks(n_edges, n_edges):
        _fill(table, start, stop)

    # Count tries, not successes: that would favour the graphs in which many swaps are possible.
    n_tries = tries_per_edge * classes.size
    bounds = np.searchsorted(classes, np.arange(is_oriented.size + 1))
    for start, stop in chunks(n_tries, 8 * n_tries):
        end_if_cancelled()
        chosen = rng.integers(classes.size, size=stop - start, dtype=np.int32)
        own_class = classes[chosen]
        partners = rng.integers(bounds[own_class], bounds[own_class + 1]).astype(np.int32)
        turned = ~is_oriented[own_class] & (rng.random(chosen.size) < 0.5)
        _try_swaps(table, chosen, partners, turned)


@kernel
def _fill(table: _Table, start: int, stop: int) -> None:
    """Enter the edges from start to stop."""
    for edge in range(start, stop):
        _enter(table, edge)


@kernel
def _try_swaps(table: _Table, edges: Indices, partners: Indices, turned: Flags) -> None:
    """Make ad and cb of each edge ab and its partner cd, unless that gives a loop or a repeat."""
    for attempt in range(edges.size):
        edge = edges[attempt]
        partner = partners[attempt]
        a = table.tails[edge]
        b = table.heads[edge]
        c = table.tails[partner]
        d = table.heads[partner]
        if turned[attempt]:
            c, d = d, c
        if a == d or c == b or _holds(table, a, d) or _holds(table, c, b):
            continue
        _remove(table, edge)
        _remove(table, partner)
        table.heads[edge] = d
        table.tails[partner] = c
        table.heads[partner] = b
        _enter(table, edge)
        _enter(table, partner)


@helper
def _bucket(table: _Table, u: int, v: int) -> int:
    """Return the bucket of the pair u, v."""
    return table.salt[u] ^ table.salt[v]


@helper
def _holds(table: _Table, u: int, v: int) -> bool:
    """Return whether an edge joins u and v."""
    edge = table.first[_bucket(table, u, v)]
    while edge != _NONE:
        tail = table.tails[edge]
        head = table.heads[edge]
        if (tail == u and head == v) or (tail == v and head == u):
            break
        edge = table.following[edge]
    return edge != _NONE


@helper
def _enter(table: _Table, edge: int) -> None:
    """Put an edge at the front of its chain."""
    bucket = _bucket(table, table.tails[edge], table.heads[edge])
    table.following[edge] = table.first[bucket]
    table.first[bucket] = edge


@helper
def _remove(table: _Table, edge: int) -> None:
    """Take an edge out of its chain."""
    bucket = _bucket(table, table.tails[edge], table.heads[edge])
    before = table.first[bucket]
    if before == edge:
        table.first[bucket] = table.following[edge]
    else:
        while table.following[before] != edge:
            before = table.following[before]
        table.following[before] = table.following[edge]
