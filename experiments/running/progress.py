"""Progress on standard error: a bar on a terminal, and now and then a line in a log."""

import sys
import time
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn, TimeRemainingColumn

_FIRST_LINE_SECONDS = 5.0
_LONGEST_SILENCE_SECONDS = 600.0


class ProgressBar:
    """Shows a text, and how much of `total` is done, for the length of a `with` block."""

    def __init__(self, text: str, total: float) -> None:
        console = Console(stderr=True)
        self._is_live = console.is_interactive or console.is_jupyter
        self._bar = Progress(
            BarColumn(bar_width=24),
            TimeElapsedColumn(),
            TimeRemainingColumn(),
            TextColumn("{task.description}", markup=False),
            console=console,
            transient=True,
            refresh_per_second=4,
        )
        self._task = self._bar.add_task(text, total=total)
        self._started_at = time.monotonic()
        self._next_line_seconds = _FIRST_LINE_SECONDS

    def __enter__(self) -> Self:
        if self._is_live:
            self._bar.start()
        return self

    def __exit__(self, *exception: object) -> None:
        if self._is_live:
            self._bar.stop()

    def update(self, text: str, done: float) -> None:
        """Show the state of the work. A log gets ever fewer lines, so a long one stays short."""
        if self._is_live:
            self._bar.update(self._task, description=text, completed=done)
        elif (seconds := time.monotonic() - self._started_at) >= self._next_line_seconds:
            self._next_line_seconds = seconds + min(seconds, _LONGEST_SILENCE_SECONDS)
            self.say(f"{describe_duration(seconds)}: {text}")

    def say(self, message: str) -> None:
        """Print a message that stays, above the bar."""
        print(message, file=sys.stderr, flush=True)


def describe_duration(seconds: float) -> str:
    """Return a duration as people say it, such as "2.5 h"."""
    for unit, length in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.1f} {unit}"
    return f"{seconds:.0f} s" if seconds >= 10 else f"{seconds:.2g} s"


def count_of(number: int, noun: str) -> str:
    """Return "1 run" or "2,000 runs"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
