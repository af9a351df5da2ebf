"""The state that all tasks of a step read. Each array in it reaches a worker once."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from dask.base import tokenize
from dask.delayed import Delayed, delayed

from .._core.base.arrays import Records, kernel_array
from .._core.synchronous.summaries import new_summaries
from .tasks import send

_GAP = ...  # where an array was taken out


class FarSummaries:
    """Summaries that stay with the workers, who can make them again if they are lost."""

    def __init__(self) -> None:
        self.parts: list[Delayed] = []  # by block; set by the step that writes them

    @cached_property
    def whole(self) -> Delayed:
        """Those of all nodes. They are joined late, when the earlier ones are gone."""
        whole = delayed(_join_summaries)(*self.parts).persist()
        self.parts = []
        return whole


class Sender:
    """Sends arrays to the workers, but not those that the last step had too."""

    def __init__(self) -> None:
        self.sent: dict[str, Delayed] = {}  # by the hash of the content

    def share(self, state: Any) -> tuple[Any, ...]:
        """Return the arguments from which assembled() makes this state in a task."""
        sent_before = self.sent
        self.sent = {}
        arrays = []

        def take_out(value: Any) -> Any:
            if isinstance(value, FarSummaries):
                arrays.append(value.whole)
            elif isinstance(value, np.ndarray):
                token = tokenize(value)
                is_known = token in sent_before
                self.sent[token] = sent_before[token] if is_known else send(value.copy())
                arrays.append(self.sent[token])
            else:
                return value
            return _GAP

        rest = _map_leaves(take_out, state)
        return rest, *arrays


def assembled(rest: Any, *arrays: Any) -> Any:
    """Return the state that was shared."""
    waiting = iter(for_kernels(arrays))
    return _map_leaves(lambda value: next(waiting) if value is _GAP else value, rest)


def for_kernels(values: tuple[Any, ...]) -> Any:
    """Return the values with arrays that kernels accept. After travel, one may be read-only."""

    def accepted(value: Any) -> Any:
        return kernel_array(value, value.dtype) if isinstance(value, np.ndarray) else value

    return _map_leaves(accepted, values)


def _map_leaves(function: Callable[[Any], Any], value: Any) -> Any:
    """Apply a function to all that nested tuples hold. A named tuple keeps its type."""
    if not isinstance(value, tuple):
        return function(value)
    return getattr(value, "_make", tuple)([_map_leaves(function, item) for item in value])


def _join_summaries(*parts: Records) -> Records:
    whole = new_summaries(sum(map(len, parts)))
    # Records are slow to copy.
    np.concatenate([part.view(np.uint8) for part in parts], out=whole.view(np.uint8))
    return whole
