"""When a kernel runs compiled. This follows from the work and the cache, never from the clock.

Work is counted in the array items that kernels are handed. On graphs of 30 to 3,000 edges, plain
Python took 0.3 to 2.6 microseconds an item, depending on the method.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, Protocol

import numpy as np

# Loading Numba and cached kernels takes half a second. No method gets here on the karate club or
# Les Misérables: the most is 25,000 items in one call, and 750,000 in all.
_LOAD_FOR_ONE_CALL = 2**15
_LOAD_FOR_ALL_CALLS = 2**20
# Compiling takes seconds. The largest call of a method has 8 to 25 items an edge.
_COMPILE_FOR_ONE_CALL = 2**17
_COMPILE_FOR_ALL_CALLS = 2**21


class Compilable(Protocol):
    """What the policy needs to know of a kernel."""

    def is_cached(self) -> bool: ...


@dataclass
class Policy:
    """Counts the work of this process, and promotes kernels from plain Python to compiled."""

    mode: Literal["python", "when it pays", "compiled"]
    uses_cache: bool = False
    items: int = 0  # handed to plain Python since kernels were last promoted for that
    expected: int = 0  # steps that were announced
    waiting: set[Compilable] = field(default_factory=set)  # the kernels that got them
    promoted: set[Compilable] = field(default_factory=set)

    def wants_compiled(self, kernel: Compilable, arguments: tuple[Any, ...]) -> bool:
        """Return whether this call is to run compiled."""
        if self.mode != "when it pays":
            return self.mode == "compiled"
        if kernel not in self.promoted:
            self._charge(kernel, _count_items(arguments))
        return self.mode != "when it pays" or kernel in self.promoted

    def expect(self, steps: int) -> None:
        """Count work that the arrays of the next calls do not show."""
        self.expected += steps
        if self.expected > _LOAD_FOR_ALL_CALLS:
            self.uses_cache = True
        if self.expected > _COMPILE_FOR_ALL_CALLS and self.mode == "when it pays":
            self.mode = "compiled"

    def _charge(self, kernel: Compilable, items: int) -> None:
        """Count one call, and promote the kernels for which that now pays."""
        if items > _COMPILE_FOR_ONE_CALL:
            self.mode = "compiled"  # also for the coarse levels of this graph, which are small
            return

        if items > _LOAD_FOR_ONE_CALL or self.items + items > _LOAD_FOR_ALL_CALLS:
            self.uses_cache = True
        if self.uses_cache and kernel.is_cached():
            self.promoted.add(kernel)
            return

        self.items += items
        self.waiting.add(kernel)
        if self.items > _COMPILE_FOR_ALL_CALLS:
            self.promoted |= self.waiting
            self.waiting = set()
            self.items = 0


def _count_items(values: tuple[Any, ...]) -> int:
    """Return the number of scalars and array items among the values, also inside tuples."""
    count = 0
    for value in values:
        if isinstance(value, tuple):
            count += _count_items(value)
        elif isinstance(value, np.ndarray):
            count += value.size
        else:
            count += 1
    return count
