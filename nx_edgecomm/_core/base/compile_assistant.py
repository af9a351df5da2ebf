"""Shorten a method's first call, by compiling its later kernels on other cores.

An assistant learns the kernels and their argument types from a rehearsal: the same method on a
tiny graph, in plain Python. A kernel that the rehearsal misses is simply left to the caller.
"""

import gc
import os
import pickle
from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

from . import jit, processes
from .compile_policy import Policy
from .compile_team import Team, claim, release, working_with

_PLAN = "plan"  # the file, among the claims, in which assistants tell the caller their jobs


def compiling_in_parallel(*rehearsals: Callable[[], object]) -> AbstractContextManager[None]:
    """Return a block in which assistants help if a kernel must be compiled.

    The rehearsals must be at the top of one module, and should end within a tenth of a second.
    """

    def start_assistant(claims: str) -> processes.Process:
        names = [rehearsal.__name__ for rehearsal in rehearsals]
        return processes.start(_assist, claims, rehearsals[0].__module__, *names)

    return working_with(Team(start_assistant, _Plan().compile_next))


class _Job(NamedTuple):
    """A kernel to compile."""

    module: str
    name: str
    signature: jit.Signature


class _Plan:
    """The jobs that this process has not yet looked at."""

    def __init__(self) -> None:
        self.jobs: deque[_Job] | None = None

    def compile_next(self, claims: str) -> bool:
        """Compile the first kernel that nobody has claimed, and return whether there was one."""
        if self.jobs is None:  # an assistant writes the plan before it claims anything
            self.jobs = pickle.loads(Path(claims, _PLAN).read_bytes())
        while self.jobs:
            job = self.jobs.popleft()
            kernel = getattr(import_module(job.module), job.name)
            if claim(claims, kernel.full_name()):
                kernel.compile_for(job.signature)
                release(claims, kernel.full_name())
                return True
        return False


class _Recorder(Policy):
    """Keeps every kernel in plain Python, and notes the arguments of its first call."""

    def __init__(self) -> None:
        super().__init__("python")
        self.calls: dict[jit.Kernel, tuple[Any, ...]] = {}

    def wants_compiled(self, kernel: Any, arguments: tuple[Any, ...]) -> bool:
        self.calls.setdefault(kernel, arguments)
        return False


def _rehearse(rehearsal: Callable[[], object]) -> list[_Job]:
    """Return a rehearsal's jobs. The largest come first, so that nobody waits long at the end."""
    recorder = _Recorder()
    jit.policy = recorder
    rehearsal()

    jobs = []
    for kernel in sorted(recorder.calls, key=jit.Kernel.code_size, reverse=True):
        signature = jit.signature_of(recorder.calls[kernel])
        jobs.append(_Job(kernel.function.__module__, kernel.function.__name__, signature))
    return jobs


def _assist(claims: str, module: str, *names: str) -> None:
    """Rehearse, write the plan, and follow it. This runs in a process of its own."""
    gc.disable()
    jobs: deque[_Job] = deque()
    for name in names:
        jobs.extend(_rehearse(getattr(import_module(module), name)))

    draft = Path(claims, f"{_PLAN}.{os.getpid()}")  # so that nobody reads half a plan
    draft.write_bytes(pickle.dumps(jobs))
    draft.replace(Path(claims, _PLAN))

    plan = _Plan()
    while plan.compile_next(claims):
        pass
