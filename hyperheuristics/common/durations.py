"""Lengths of time, in seconds, steps or shares of the budget."""

import math
import re
from numbers import Real

import hyflex
from hyflex import InputError, Problem
from hyflex.validation import check_number

Duration = str | float | None

_SECONDS, _STEPS, _SHARE = range(3)
_UNITS = {
    "": (_SECONDS, 1.0),
    "s": (_SECONDS, 1.0),
    "ms": (_SECONDS, 1e-3),
    "us": (_SECONDS, 1e-6),
    "step": (_STEPS, 1.0),
    "steps": (_STEPS, 1.0),
    "%": (_SHARE, 0.01),
}
_ROUNDING = 1 - 1e-9  # so that a share that is a whole number of steps does not take one more
_SPELLING = re.compile(r"(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*([a-z%]*)")

# The durations of Kheiri (2014), 5.3.1, as shares of his runs of 600 s.
TAU = "0.0025%"  # 15 ms
THRESHOLD_PATIENCE = "1.5%"  # 9 s
STAGE_PATIENCE = "3.333%"  # 20 s


def check_duration(name: str, duration: Duration, endless: bool = True) -> Duration:
    """Return `duration` if it is one: "15ms", "9s", "500steps", "1.5%", or a number of seconds.

    With `endless`, None stands for one that never ends.
    """
    _parse(name, duration, endless)
    return duration


def _parse(name: str, duration: Duration, endless: bool) -> tuple[int, float]:
    if duration is None and endless:
        return _STEPS, math.inf
    is_plain = isinstance(duration, str | Real)
    match = _SPELLING.fullmatch(str(duration).strip().lower()) if is_plain else None
    if match and match[2] in _UNITS and 0 < float(match[1]) < math.inf:
        clock, factor = _UNITS[match[2]]
        return clock, float(match[1]) * factor
    raise InputError(
        f"{name} must be a duration above 0, such as 15ms, 9s, 500steps or 1.5% of the budget, "
        f"not {duration!r}"
    )


class Timer(hyflex.Compiled):
    """Counts down a duration, which lasts one step at least. None never runs out."""

    def __init__(self, name: str, duration: Duration, endless: bool = True) -> None:
        self.clock, self.length = _parse(name, duration, endless)
        self.deadline = math.inf
        self.first_step = 0

    def restart(self, problem: Problem, fraction: float = 1.0) -> None:
        """Begin to count down the duration, or a fraction of it."""
        self.first_step = problem.steps
        self.deadline = self.now(problem) + fraction * self.length * _ROUNDING

    def is_over(self, problem: Problem) -> bool:
        """Tell whether the duration has passed since the restart."""
        return self.now(problem) >= self.deadline and problem.steps > self.first_step

    def now(self, problem: Problem) -> float:
        if self.clock == _STEPS:
            return float(problem.steps)
        return problem.spent() if self.clock == _SHARE else problem.elapsed()


class Stopwatch(hyflex.Compiled):
    """Measures laps in ticks of a given number of seconds, with one clock reading for each."""

    def __init__(self, tick: float) -> None:
        self.tick = check_number("tick", tick, 1e-9, 1e3)
        self.last = 0.0

    def lap(self, problem: Problem) -> float:
        """Return the ticks since the previous lap."""
        previous = self.last
        self.last = problem.elapsed()
        return (self.last - previous) / self.tick
