"""Let groups absorb the dense patches that hang on them.

Real groups are not random inside, so the shortest description cuts them into patches. Take a
group a, and R, its members outside a group b. The *excess* of R toward a group is the number of
its edges there, less what the degrees lead one to expect. If the excess toward b is a good share
of that toward a itself, a is a part of b. This lengthens the description.
"""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ...base.arrays import Flags, Floats, Indices, Record
from ...base.jit import helper, kernel
from ...base.labels import BACKGROUND
from ...base.tally import Tally, new_tally, take_score, vote
from .group_passes import Lists, for_each_group, list_members, plan_group
from .length import facing_volume
from .state import State, commit, entries_of, follow_log, look_around, slots_to_scan

_GOOD_SHARE = 0.37  # 0.33 to 0.4 do alike
_CLEARLY = 3.0  # standard errors by which a group must be heavier than its host to stay apart


class _Ties(NamedTuple):
    """Scratch space by label b, for one group a."""

    edges: Tally  # from R into b
    shared_volume: Floats  # by label and side: the degrees of the members of both
    shared_inner: Floats  # their edges to members of a
    is_held: Flags  # whether the member that is being counted is in b


def absorb_groups(state: State) -> None:
    """Give each group, smallest first, to the host that it hangs on, if it has one."""
    size = state.groups.size
    ties = _Ties(new_tally(size), np.zeros((size, 2)), np.zeros(size), np.zeros(size, np.bool_))
    for_each_group(state, partial(_absorb, state, ties))


@kernel
def _absorb(state: State, ties: _Ties, lists: Lists, order: Indices) -> None:
    """Give each group in `order` to its host."""
    for label in order:
        members = lists.members[: list_members(state, lists, label)]
        host = _find_host(state, ties, members, label)
        if host != BACKGROUND:
            plan_group(state, lists, label, host)
            follow_log(state)
            commit(state)


@helper
def _find_host(state: State, ties: _Ties, members: Indices, own: int) -> int:
    """Return the group with the largest share of a group's excess, if that is a good one."""
    count = 0
    first_volume = 0.0
    second_volume = 0.0
    inner = 0
    for member in members:
        node = state.nodes[member]
        count, own_inner = _count_ties(state, ties, node, own, count)
        inner += own_inner
        if node["is_second"]:
            second_volume += node["degree"]
        else:
            first_volume += node["degree"]

    group = state.groups[own]
    n_ends = state.subgraphs[group["subgraph"]]["n_ends"]
    best = BACKGROUND
    best_share = _GOOD_SHARE
    for label in ties.edges.candidates[:count]:
        host = state.groups[label]
        first = first_volume - ties.shared_volume[label, 0]  # the volume of R on each side
        second = second_volume - ties.shared_volume[label, 1]
        expected = _volume_product(first, second, host) / n_ends
        # Chance explains much where many edges are expected, and a single edge says much
        # where none is.
        doubt = math.sqrt(expected) - 1.0
        to_host = take_score(ties.edges, label) - expected - doubt
        to_own = inner - ties.shared_inner[label] - _volume_product(first, second, group) / n_ends
        ties.shared_volume[label, 0] = 0.0
        ties.shared_volume[label, 1] = 0.0
        ties.shared_inner[label] = 0.0

        share = to_host / to_own if to_own > 0 else 0.0
        if not first + second:  # it lies wholly inside
            share = np.inf
        if label != own and share > best_share and not _is_clearly_heavier(group, host):
            best = label
            best_share = share
    return best


@helper
def _count_ties(state: State, ties: _Ties, node: Record, own: int, count: int) -> tuple[int, int]:
    """Add one member to `ties`. Return the new number of labels, and its edges to other members."""
    look_around(state, node)
    held = state.slots[node["start"] : node["start"] + node["n_groups"]]
    for slot in held:
        ties.is_held[slot["label"]] = True

    inner = 0
    for entry in entries_of(node):
        for place in slots_to_scan(state.nodes[state.entries[entry]["neighbor"]]):
            label = state.slots[place]["label"]
            inner += label == own
            count = vote(ties.edges, count, label, 0.0 if ties.is_held[label] else 1.0)

    for slot in held:
        label = slot["label"]
        count = vote(ties.edges, count, label, 0.0)
        ties.shared_volume[label, int(node["is_second"])] += node["degree"]
        ties.shared_inner[label] += inner
        ties.is_held[label] = False
    return count, inner


@helper
def _volume_product(first: float, second: float, group: Record) -> float:
    """Return the number of ways to pair edge ends, so many on each side, with a group's."""
    return first * facing_volume(group, False) + second * facing_volume(group, True)


@helper
def _is_clearly_heavier(group: Record, other: Record) -> bool:
    """Return whether a group's edges weigh more than another's, beyond chance."""
    difference = group["score"] / group["n_edges"] - other["score"] / other["n_edges"]
    return difference > _CLEARLY * math.sqrt(1.0 / group["n_edges"] + 1.0 / other["n_edges"])
