"""One round of ALP, on threads, with one result however many there are.

Each arc draws a *turn*. In a large round, the arcs of one turn are a *batch*: they choose on
any number of threads from the labels as they stand, and then one thread commits their choices.
Two neighbours in one batch may swap labels, but they wake each other and seldom meet again.
"""

from itertools import pairwise

import numpy as np

from ..base.arrays import Flags, Floats, Indices, Records, chunks, widen
from ..base.jit import kernel
from ..base.labels import group_by
from ..base.tally import scramble
from ..base.threads import PerWorker, for_each_chunk, map_parts
from ..walks.triangles import span
from .arc_graph import LineGraph, far_list, near_list
from .arc_scratch import new_scratch, slots_needed
from .arc_state import CHOICE, NO_TURN, NOTE, commit_batch, flag_stirred, initial_state
from .arc_updates import choose_labels

# Work is counted in entries read.
_BATCHED_FROM = 2**19  # work of a round; on less, threads would cost more than they save
_WORK_PER_VISIT = 16  # beside the far list
_WORK_PER_CALL = 2**19
_WORK_PER_RUN = 2**20
_WORK_PER_BATCH = 2**20  # or one unit for each entry; this bounds the memory of the notes
_FEWEST_BATCHES = 16
_PARTS_PER_THREAD = 3
_FIRST_NOTES = 2**12  # a thread's room for notes, which grows when a call overruns it

# A list's arcs are dealt to several runs, or one label would snowball through them all.
_MOST_RUNS = 4  # when all arcs are awake
_FREE_WORK = 2**16  # a small graph gets more runs, as long as their scratch space costs no more


class Schedule:
    """The order in which the arcs choose, and their present labels."""

    def __init__(self, graph: LineGraph, n_jobs: int) -> None:
        self.size = graph.near.size
        self.graph = graph
        self.n_jobs = n_jobs
        self.state = initial_state(graph)
        self.scratches = PerWorker(lambda: new_scratch(graph))
        self.notes = PerWorker(lambda: np.empty(_FIRST_NOTES, NOTE))

    def update(self, awake: Indices, salt: int, drifting: bool) -> int:
        """Let these arcs choose their labels, and return how many found a better one."""
        graph = self.graph
        state = self.state
        work = _work_of(graph, awake)
        n_entries = graph.arc_at.size
        n_runs = max(1 + (_MOST_RUNS - 1) * awake.size // self.size, _FREE_WORK // n_entries)
        if work < _BATCHED_FROM:
            _, order = self._draw_turns(awake, awake.size, n_runs, salt)
            choices, _ = self._choose_part(0, order, salt, drifting, at_once=True)
            improved = int(choices["outvoted"].sum())
        else:
            n_turns = max(_FEWEST_BATCHES, work // max(_WORK_PER_BATCH, n_entries))
            bounds, order = self._draw_turns(awake, n_turns, n_runs, salt)
            improved = 0
            for start, stop in pairwise(bounds):
                for choices, notes in self._choose(order[start:stop], salt, drifting):
                    commit_batch(graph, state, choices, notes)
                    improved += int(choices["outvoted"].sum())
        state.turn[:] = NO_TURN
        return improved

    def wake(self, awake: Flags) -> None:
        """Set awake[arc] where the changes since the last call could have used up its lead."""
        for_each_chunk(
            lambda start, stop: flag_stirred(self.graph, self.state, awake, start, stop),
            chunks(self.size, 2 * self.size),
            self.n_jobs,
        )
        self.state.stirred[:] = False

    def support(self, chosen: Indices) -> Floats:
        """Return the weight behind the label of each chosen arc, and 0 for the number -1."""
        sums = np.zeros(self.size + 1)
        for choices, _ in self._choose(np.sort(chosen[chosen >= 0]), salt=1, drifting=False):
            sums[choices["arc"]] = choices["support"]
        return sums[chosen]

    def free_scratch(self) -> None:
        """Give back the threads' room, which is made anew if it is needed again."""
        self.scratches.clear()
        self.notes.clear()

    def _draw_turns(
        self, awake: Indices, n_turns: int, n_runs: int, salt: int
    ) -> tuple[Indices, Indices]:
        """Give each arc a turn. Return where each turn starts, and the arcs in their order."""
        turns = np.empty_like(awake)

        def draw(start: int, stop: int) -> None:
            part = slice(start, stop)
            _draw_turns(self.graph, awake[part], n_turns, n_runs, salt, turns[part])
            self.state.turn[awake[part]] = turns[part]

        for_each_chunk(draw, chunks(awake.size, 4 * awake.size), self.n_jobs)
        bounds, members = group_by(turns, n_turns)
        return bounds, awake[members]

    def _choose(self, batch: Indices, salt: int, drifting: bool) -> list[tuple[Records, Records]]:
        """Return the choices of these arcs, which are sorted, and their notes, part by part."""
        n_parts = 1 + _work_of(self.graph, batch) // _WORK_PER_CALL
        if self.n_jobs > 1:
            n_parts = max(n_parts, _PARTS_PER_THREAD * self.n_jobs)

        # Cut only between two runs, so that the cuts change no choice.
        lists = self.graph.lists
        samples = batch[:: 1 + batch.size // n_parts]
        first_entries = lists.start[lists.ends[self.graph.far[samples]]]
        cuts = np.searchsorted(batch, np.searchsorted(self.graph.near, first_entries))
        parts = [batch[start:stop] for start, stop in pairwise([*np.unique(cuts), batch.size])]
        return map_parts(
            lambda worker, part: self._choose_part(worker, part, salt, drifting), parts, self.n_jobs
        )

    def _choose_part(
        self, worker: int, order: Indices, salt: int, drifting: bool, *, at_once: bool = False
    ) -> tuple[Records, Records]:
        """Return the choices of these arcs and their notes."""
        n_slots = slots_needed(self.graph, self.state.turn, order)
        if self.scratches[worker].label_in.size < n_slots:
            del self.scratches[worker]  # so that the larger one can take its room
            self.scratches[worker] = new_scratch(self.graph, n_slots + n_slots // 4)

        choices = np.empty(order.size, CHOICE)
        arrays = (self.graph, self.state, self.scratches[worker], order, choices)
        while True:
            notes = self.notes[worker]
            n_notes = choose_labels(*arrays, notes, salt, drifting, at_once)
            if n_notes <= notes.size:
                return choices, notes[:n_notes].copy()
            self.notes[worker] = np.empty(n_notes + n_notes // 4, NOTE)


@kernel
def _work_of(graph: LineGraph, chosen: Indices) -> int:
    """Return about how much work it is to visit these arcs."""
    work = 0
    for position in range(chosen.size):
        first, end = span(graph.lists, far_list(graph, chosen[position]))
        work += _WORK_PER_VISIT + end - first
    return work


@kernel
def _draw_turns(
    graph: LineGraph, awake: Indices, n_turns: int, n_runs: int, salt: int, turns: Indices
) -> None:
    """Deal each list's arcs to about `n_runs` runs, and set turns[i] for that of awake[i]."""
    start = graph.lists.start
    for position in range(awake.size):
        arc = awake[position]
        near = near_list(graph, arc)
        far = far_list(graph, arc)
        # A run is never cut in two, so its work must stay short.
        most_work = int(start[near + 1] - start[near]) * widen(start[far + 1] - start[far])
        run = scramble(salt + 2, arc) % (n_runs + most_work // _WORK_PER_RUN)
        turns[position] = scramble(salt + 3 + int(run), near) % n_turns
