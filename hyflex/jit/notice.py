"""Telling the user what the wait is for."""

import contextlib
import sys
import threading
import time
from typing import ClassVar

_QUIET_SECONDS = 2.0


class Notice:
    """Prints what is being compiled, once this process has compiled for two seconds in all."""

    _seconds_so_far: ClassVar[float] = 0.0

    def __init__(self, subjects: list[str], started: float) -> None:
        self.subjects = [subject for subject in dict.fromkeys(subjects) if subject]
        self.started = started
        delay = _QUIET_SECONDS - Notice._seconds_so_far - (time.perf_counter() - started)
        self.timer = threading.Timer(max(delay, 0.0), self._say)
        self.timer.daemon = True

    def __enter__(self) -> None:
        self.timer.start()

    def __exit__(self, *_: object) -> None:
        self.timer.cancel()
        self.timer.join()
        spent = Notice._seconds_so_far + time.perf_counter() - self.started
        Notice._seconds_so_far = spent if spent < _QUIET_SECONDS else 0.0

    def _say(self) -> None:
        what = " and ".join(self.subjects) or "the framework"
        with contextlib.suppress(OSError, ValueError):  # The stream may be closed.
            message = f"Compiling {what}. This happens once; later runs load it from the cache."
            print(message, file=sys.stderr, flush=True)
