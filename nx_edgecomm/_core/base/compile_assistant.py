"""Shorten a method's first call, by compiling its later kernels on other cores.

An assistant learns the kernels and their argument types from a rehearsal: the same method on a
tiny graph, in plain Python. A kernel that the rehearsal misses is simply left to the caller.
"""

import gc
from collections.abc import Callable
from contextlib import AbstractContextManager
from importlib import import_module
from typing import Any

from . import jit, processes
from .compile_policy import Policy
from .compile_team import Team, claim, release, working_with


def compiling_in_parallel(rehearsal: Callable[[], object]) -> AbstractContextManager[None]:
    """Return a block in which assistants help if a kernel must be compiled.

    `rehearsal` must be at the top of a module, and should end within a tenth of a second.
    """

    def start_assistant(claims: str) -> processes.Process:
        return processes.start(_assist, claims, rehearsal.__module__, rehearsal.__name__)

    return working_with(Team(start_assistant))


class _Recorder(Policy):
    """Keeps every kernel in plain Python, and notes the arguments of its first call."""

    def __init__(self) -> None:
        super().__init__("python")
        self.calls: dict[jit.Kernel, tuple[Any, ...]] = {}

    def wants_compiled(self, kernel: Any, arguments: tuple[Any, ...]) -> bool:
        self.calls.setdefault(kernel, arguments)
        return False


def _assist(claims: str, module: str, name: str) -> None:
    """Rehearse, and compile the kernels that nobody has claimed, the last one first."""
    gc.disable()
    recorder = _Recorder()
    jit.policy = recorder
    rehearsal = getattr(import_module(module), name)
    rehearsal()

    for kernel, arguments in reversed(recorder.calls.items()):
        if claim(claims, kernel.full_name()):
            kernel.compile_for(arguments)
            release(claims, kernel.full_name())
