"""The line that explains a long wait for the compiler."""

import os
import sys
import time
from contextlib import suppress
from threading import Timer

_LONG = 2.0  # seconds of compiling, in all
_TEXT = (
    "nx-edgecomm is compiling, which happens only once. To do it ahead, run "
    "nx_edgecomm.precompile(); to hide this line, set NX_EDGECOMM_QUIET=1."
)


class CompileNotice:
    """Adds up the time spent compiling, and speaks once. Numba compiles one kernel at a time."""

    def __init__(self) -> None:
        self.seconds = 0.0
        self.is_due = True
        self.started = 0.0
        self.timer: Timer | None = None

    def start(self) -> None:
        """Note that a kernel begins to compile. It may take long, so a timer speaks meanwhile."""
        self.started = time.monotonic()
        if self._may_speak():
            self.timer = Timer(_LONG - self.seconds, self._speak)
            self.timer.start()

    def stop(self) -> None:
        """Note that it has compiled, or failed to. No thread is left, so forking stays safe."""
        self.seconds += time.monotonic() - self.started
        if self.timer is not None:
            self.timer.cancel()
            self.timer.join()
            self.timer = None

    def add(self, seconds: float) -> None:
        """Note a short wait for another process that compiles."""
        self.seconds += seconds
        if self.seconds > _LONG and self._may_speak():
            self._speak()

    def _may_speak(self) -> bool:
        return self.is_due and os.environ.get("NX_EDGECOMM_QUIET", "0") in ("", "0")

    def _speak(self) -> None:
        self.is_due = False
        with suppress(AttributeError, OSError, ValueError):  # there is no standard error
            sys.stderr.write(_TEXT + "\n")
            sys.stderr.flush()


notice = CompileNotice()
