"""The blocks of a graph on Dask: each step of the rounds is one task for each block."""

from collections.abc import Callable, Iterable
from functools import partial
from pkgutil import resolve_name
from typing import Any, NamedTuple

import dask
import numpy as np
from dask.delayed import Delayed, delayed
from numpy.typing import NDArray

from .._core.base.arrays import Floats, Indices
from .._core.synchronous.blocks import (
    Block,
    Collect,
    Fill,
    FixedPoint,
    Result,
    State,
    fill_strength,
    fixed_point_unit,
    new_scratch,
)
from .._core.synchronous.summaries import new_summaries
from .sharing import FarSummaries, Sender, assembled, for_kernels
from .tasks import fetch, keep, merged


class _Volumes(NamedTuple):
    """The volumes that are not 0."""

    labels: Indices
    amounts: FixedPoint


class _Step(NamedTuple):
    """A step as it travels to a worker."""

    name: str
    n_labels: int
    unit: float


class DaskBlocks:
    """The blocks of a graph, and apart from them the labels of their arcs, which change."""

    def __init__(self, blocks: list[Delayed], bounds: list[int]) -> None:
        self.blocks = keep(blocks)
        self.bounds = bounds
        self.labels: list[Delayed | None] = [None] * len(blocks)
        self.sender = Sender()
        self.strength = np.empty(bounds[-1])
        self.degree = np.empty(bounds[-1], np.int32)
        self._fetch_into(self.strength, keep([delayed(_strength)(each) for each in self.blocks]))
        self._fetch_into(self.degree, keep([delayed(_degree)(each) for each in self.blocks]))
        self.unit = fixed_point_unit(self.strength)

    def new_summaries(self) -> Any:
        return FarSummaries()

    def fill(self, step: Fill[State], out: Any, state: State, n_labels: int) -> FixedPoint:
        is_far = isinstance(out, FarSummaries)
        like = (new_summaries(0) if is_far else out[:0]).copy()
        runs = self._tasks(delayed(partial(_fill, like), nout=4), step, state, n_labels)
        parts, labels, changes, volumes = zip(*runs, strict=True)
        total = merged(partial(_sum_volumes, n_labels), volumes)
        parts, labels, changes, total = dask.persist(parts, labels, changes, total)
        total, *changes = dask.compute(total, *changes)

        # Labels that did not change keep their old task, so that Dask can forget this step.
        for at in np.flatnonzero(changes).tolist():
            self.labels[at] = labels[at]
        if is_far:
            out.parts = parts
        else:
            self._fetch_into(out, parts)
        return _dense([total], n_labels)

    def collect(self, step: Collect[State, Result], state: State, n_labels: int) -> list[Result]:
        return list(fetch(keep(self._tasks(delayed(_collect), step, state, n_labels))))

    def _tasks(
        self, run: Callable[..., Any], step: Callable[..., Any], state: Any, n_labels: int
    ) -> list[Delayed]:
        """Return a task for each block."""
        # By name, because a pickled kernel would be compiled anew.
        named = _Step(f"{step.__module__}:{step.__name__}", n_labels, self.unit)
        shared = self.sender.share(state)
        pairs = zip(self.blocks, self.labels, strict=True)
        return [run(named, block, labels, *shared) for block, labels in pairs]

    def _fetch_into(self, out: NDArray[Any], parts: list[Delayed]) -> None:
        """Write each block's part of an array by node."""
        for first, part in zip(self.bounds, fetch(parts), strict=False):
            out[first : first + len(part)] = part


def _strength(block: Block) -> Floats:
    strength = np.empty(block.indptr.size - 1)
    fill_strength(for_kernels(block), strength)
    return strength


def _degree(block: Block) -> Indices:
    return np.diff(block.indptr)


def _labelled(block: Block, labels: Indices | None) -> Block:
    """Return the block with a copy of these labels, which a step may change. None is all 0."""
    copy = np.zeros_like(block.neighbors) if labels is None else labels.copy()
    return for_kernels(block._replace(labels=copy))


def _fill(
    like: NDArray[Any], step: _Step, block: Block, labels: Indices | None, *shared: Any
) -> tuple[NDArray[Any], Indices | None, bool, _Volumes]:
    """Run a step. Return what it wrote by node, the labels if they changed, and the volumes."""
    block = _labelled(block, labels)
    scratch = new_scratch(step.n_labels, step.unit)
    out = np.empty((block.indptr.size - 1, *like.shape[1:]), like.dtype)
    resolve_name(step.name)(block, scratch, out, assembled(*shared))
    has_changed = bool(np.any(block.labels != (0 if labels is None else labels)))
    return out, block.labels if has_changed else None, has_changed, _sparse(scratch.volumes)


def _collect(step: _Step, block: Block, labels: Indices | None, *shared: Any) -> Any:
    """Run a step, and return its result."""
    scratch = new_scratch(step.n_labels, step.unit)
    return resolve_name(step.name)(_labelled(block, labels), scratch, assembled(*shared))


def _sparse(volumes: FixedPoint) -> _Volumes:
    labels = np.flatnonzero(volumes).astype(np.int32)
    return _Volumes(labels, volumes[labels])


def _dense(parts: Iterable[_Volumes], n_labels: int) -> FixedPoint:
    volumes = np.zeros(n_labels, np.int64)
    for part in parts:
        volumes[part.labels] += part.amounts
    return volumes


def _sum_volumes(n_labels: int, *parts: _Volumes) -> _Volumes:
    return _sparse(_dense(parts, n_labels))
