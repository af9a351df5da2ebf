"""Processes that compile one method's kernels into the cache together.

Numba compiles on one core. So while the caller compiles each kernel as it reaches it, assistants
compile the others: see compile_assistant.py. Whoever compiles a kernel first claims it with a file
in a temporary folder, so that none is compiled twice.
"""

import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import current_thread, local, main_thread

from . import processes
from .compile_notice import notice

_MOST_ASSISTANTS = 3  # the largest kernel of a method takes a quarter or more of its time
_PAUSE = 0.01  # seconds between two looks at a claim

_thread = local()  # has `team` while this thread is inside working_with()


class Team:
    """The caller's view of its assistants. They start only when a kernel must be compiled."""

    def __init__(
        self,
        start_assistant: Callable[[str], processes.Process] | None,
        compile_another: Callable[[str], bool] = lambda _: False,
    ) -> None:
        # Both take the folder of claims.
        self.start_assistant = start_assistant
        self.compile_another = compile_another  # it returns whether a kernel was left
        self.claims = ""
        self.assistants: list[processes.Process] = []

    def start(self, cache_folder: str) -> None:
        """Start the assistants, once. If that fails, the caller compiles alone."""
        start_assistant = self.start_assistant
        self.start_assistant = None
        n_assistants = _count_assistants()
        if start_assistant is None or n_assistants == 0:
            return
        with suppress(OSError):
            os.makedirs(cache_folder, exist_ok=True)
            tempfile.TemporaryFile(dir=cache_folder).close()  # else their work would be lost
            self.claims = tempfile.mkdtemp(prefix="nx-edgecomm-")
            for _ in range(n_assistants):
                self.assistants.append(start_assistant(self.claims))

    def wait_for(self, name: str) -> None:
        """Claim a kernel. While an assistant is compiling it, compile others or else wait."""
        with suppress(OSError):
            while self._is_working() and not claim(self.claims, name):
                if not self.compile_another(self.claims):
                    time.sleep(_PAUSE)
                    notice.add(_PAUSE)

    def _is_working(self) -> bool:
        return any(assistant.poll() is None for assistant in self.assistants)

    def stop(self) -> None:
        """Leave no process and no claim behind."""
        processes.stop(self.assistants)
        if self.claims:
            shutil.rmtree(self.claims, ignore_errors=True)


@contextmanager
def working_with(team: Team) -> Iterator[None]:
    """Let the team help this thread until the block ends. An outer block's team comes first."""
    if current_team() is not None:
        yield
        return
    try:
        _thread.team = team
        yield
    finally:
        _thread.team = None
        team.stop()


def current_team() -> Team | None:
    """Return the team that helps this thread, if there is one."""
    return getattr(_thread, "team", None)


def claim(claims: str, name: str) -> bool:
    """Claim a kernel, and return whether it was free."""
    try:
        Path(claims, name).touch(exist_ok=False)
    except FileExistsError:
        return False
    return True


def release(claims: str, name: str) -> None:
    """Give up a claim."""
    Path(claims, name).unlink()


def _count_assistants() -> int:
    """Return how many assistants would find a free core."""
    multiprocessing = sys.modules.get("multiprocessing")
    is_pool_process = multiprocessing is not None and multiprocessing.parent_process() is not None
    is_pool_thread = current_thread() is not main_thread()
    if is_pool_process or is_pool_thread or not processes.can_start():
        return 0  # a pool keeps the cores busy by itself
    return min(_count_cores() - 1, _MOST_ASSISTANTS)


def _count_cores() -> int:
    """Return the cores that this process may use. A container can see more than its quota."""
    if sys.platform != "linux":
        return os.cpu_count() or 1
    n_cores = len(os.sched_getaffinity(0))
    with suppress(OSError, ValueError):  # without a quota, the file is missing or says "max"
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        n_cores = min(n_cores, int(quota) // int(period))
    return max(n_cores, 1)
