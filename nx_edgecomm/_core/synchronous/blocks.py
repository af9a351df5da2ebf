"""A graph as blocks of adjacency lists, which is how the rounds read it.

An edge is two *arcs*, one in the list of each end; a loop has both in one list. A *step* reads
one block and some state of all nodes, and writes only the labels of that block's arcs and the new
state of that block's nodes. So blocks can be on any thread or machine.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ..base.adjacency import symmetric_rows, weight_of
from ..base.arrays import Edges, Floats, Indices, Records, Singles, row_chunks, span
from ..base.jit import kernel
from ..base.tally import Tally, new_tally
from ..base.threads import PerWorker, map_parts
from .summaries import new_summaries

Result = TypeVar("Result")
State = TypeVar("State")  # what a step reads of all nodes and labels: arrays in a named tuple
FixedPoint = NDArray[np.int64]  # volumes in whole units, whose sum does not depend on its order


class Block(NamedTuple):
    """The arcs of some consecutive nodes."""

    first: int  # the node of row 0
    indptr: Indices  # row r has the arcs from indptr[r] up to indptr[r + 1]; it starts at 0
    neighbors: Indices  # by arc
    weights: Singles  # by arc, above 0 and at most 1; empty if all are 1
    labels: Indices  # by arc; both arcs of an edge always have the same

    @property
    def nodes(self) -> slice:
        """Where its nodes are among all."""
        return slice(self.first, self.first + self.indptr.size - 1)


class Scratch(NamedTuple):
    """The room in which one thread or task runs steps."""

    tally: Tally  # empty between two nodes
    shares: Indices  # by label: its share at the present node, and 0 between two nodes
    volumes: FixedPoint  # by label: what the steps have added
    unit: float  # the weight of 1 in `volumes`


def new_scratch(n_labels: int, unit: float) -> Scratch:
    """Return empty room for the labels below n_labels."""
    shares = np.zeros(n_labels, np.int32)
    return Scratch(new_tally(n_labels), shares, np.zeros(n_labels, np.int64), unit)


def fixed_point_unit(strength: Floats) -> float:
    """Return the unit in which all volumes fit into 64 bits."""
    return float(strength.sum()) / 2**60


Fill = Callable[[Block, Scratch, NDArray[Any], State], None]
Collect = Callable[[Block, Scratch, State], Result]


class Blocks(Protocol):
    """All blocks of a graph, wherever they are. Steps may change block.labels in place."""

    strength: Floats  # by node: the sum of the weights of its arcs
    unit: float  # of the fixed-point volumes

    def new_summaries(self) -> Records:
        """Return room for all summaries. It may be far away: only steps may read or write it."""

    def fill(self, step: Fill[State], out: NDArray[Any], state: State, n_labels: int) -> FixedPoint:
        """Run step(block, scratch, out[block.nodes], state), and sum all scratch.volumes.

        A step overwrites all of its part of `out`, and does not read it.
        """

    def collect(self, step: Collect[State, Result], state: State, n_labels: int) -> list[Result]:
        """Return step(block, scratch, state) for each block, in order."""


class LocalBlocks:
    """The blocks of a graph in memory, on threads."""

    def __init__(self, edges: Edges, n_jobs: int) -> None:
        self.n_jobs = n_jobs
        by_edge = np.empty(0) if edges.weights is None else edges.scaled_weights()
        by_edge = by_edge.astype(np.float32)
        indptr, neighbors, data = symmetric_rows(edges, by_edge, n_jobs, loops=True)
        del by_edge
        weights = cast(Singles, data)
        labels = np.empty_like(neighbors)
        self.blocks = []
        for start, stop in row_chunks(indptr, cost=4):
            arcs = slice(indptr[start], indptr[stop])
            rows = indptr[start : stop + 1] - indptr[start]
            self.blocks.append(Block(start, rows, neighbors[arcs], weights[arcs], labels[arcs]))
        self.strength = np.empty(edges.n_nodes)
        map_parts(lambda _, b: fill_strength(b, self.strength[b.nodes]), self.blocks, n_jobs)
        self.unit = fixed_point_unit(self.strength)

    def new_summaries(self) -> Records:
        return new_summaries(self.strength.size)

    def fill(self, step: Fill[State], out: NDArray[Any], state: State, n_labels: int) -> FixedPoint:
        scratches = PerWorker(lambda: new_scratch(n_labels, self.unit))

        def run(worker: int, block: Block) -> None:
            step(block, scratches[worker], out[block.nodes], state)

        map_parts(run, self.blocks, self.n_jobs)
        volumes, *others = (scratch.volumes for scratch in scratches.values())
        for other in others:
            volumes += other
        return volumes

    def collect(self, step: Collect[State, Result], state: State, n_labels: int) -> list[Result]:
        scratches = PerWorker(lambda: new_scratch(n_labels, self.unit))
        return map_parts(
            lambda worker, block: step(block, scratches[worker], state), self.blocks, self.n_jobs
        )


@kernel
def fill_strength(block: Block, strength: Floats) -> None:
    """Set strength[row] to the sum of the weights of its arcs."""
    for row in range(strength.size):
        total = 0.0
        for arc in span(block.indptr, row):
            total += weight_of(block.weights, arc)
        strength[row] = total
