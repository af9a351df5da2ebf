"""Run a function of this package in a new interpreter.

Unlike multiprocessing, this neither forks nor imports the user's script.
"""

import os
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from threading import Thread
from typing import TypeAlias

Process: TypeAlias = subprocess.Popen[bytes]


def can_start() -> bool:
    """Return whether sys.executable is Python, and not a program that has Python inside it."""
    program = Path(sys.executable or "").name.lower()
    return program.startswith("python") and not getattr(sys, "frozen", False)


def start(task: Callable[..., None], *arguments: str) -> Process:
    """Start task(*arguments), which must be a function at the top of a module. It is silent."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    numba_config = sys.modules.get("numba.core.config")
    if numba_config is not None:  # the program may have chosen another folder
        environment["NUMBA_CACHE_DIR"] = str(numba_config.CACHE_DIR or "")
    code = f"from {__name__} import serve; serve()"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", code, task.__module__, task.__name__, *arguments],
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def stop(processes: list[Process]) -> None:
    """End the processes, and wait until they are gone."""
    for process in processes:
        process.kill()
    for process in processes:
        process.communicate()  # also closes the pipe


def serve() -> None:
    """Run the task that start() has named. This is the new interpreter's main function."""
    Thread(target=_end_with_parent, daemon=True).start()
    module, name, *arguments = sys.argv[1:]
    task = getattr(import_module(module), name)
    task(*arguments)


def _end_with_parent() -> None:
    """A parent that is killed cannot call stop(), but its end of our standard input closes."""
    os.read(0, 1)
    os._exit(1)
