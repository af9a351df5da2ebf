"""What a node tells its neighbours: its heaviest labels, with their shares of its weight."""

import numpy as np

from ..base.arrays import Records, unsigned
from ..base.jit import helper
from ..base.tally import Tally

WIDTH = 8  # labels in a summary, which then fills one cache line
NO_LABEL = -1  # in all places of a node without weight
WHOLE = 2**26  # a share of 1. In whole numbers, both ends of an edge agree to the last bit.

ITEM = np.dtype([("label", np.int32), ("share", np.int32)])
_CACHE_LINE = 64


def new_summaries(n_nodes: int) -> Records:
    """Return room for n_nodes x WIDTH items, where each row starts a cache line."""
    size = n_nodes * WIDTH * ITEM.itemsize
    memory = np.empty(size + _CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % _CACHE_LINE
    return memory[start : start + size].view(ITEM).reshape(n_nodes, WIDTH)


@helper
def put_heaviest_first(tally: Tally, count: int) -> None:
    """Reorder the candidates, so that the WIDTH heaviest come first, by falling score."""
    candidates = tally.candidates
    for candidate in range(1, count):
        label = unsigned(candidates[candidate])
        score = tally.score[label]
        place = min(candidate, WIDTH)
        if score > tally.score[unsigned(candidates[place - 1])]:
            # One step of insertion sort. The label that drops out takes this one's old place.
            place -= 1
            candidates[candidate] = candidates[place]
            while place > 0 and score > tally.score[unsigned(candidates[place - 1])]:
                candidates[place] = candidates[place - 1]
                place -= 1
            candidates[place] = label


@helper
def write_summary(summaries: Records, row: int, tally: Tally, count: int, strength: float) -> None:
    """Write the first candidates. Spare places repeat the heaviest label, with a share of 0."""
    heaviest = tally.candidates[0] if count else NO_LABEL
    for place in range(WIDTH):
        summaries[row, place]["label"] = heaviest
        summaries[row, place]["share"] = 0
    for place in range(min(count, WIDTH)):
        label = unsigned(tally.candidates[place])
        summaries[row, place]["label"] = label
        summaries[row, place]["share"] = int(WHOLE * (tally.score[label] / strength))
