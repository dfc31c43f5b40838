"""The limits of a run, its clock, and the settings that heuristics read."""

import enum
import math
from dataclasses import dataclass

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.direct import DEFAULT_STRENGTH
from hyflex.primitives import call_python, clock
from hyflex.validation import check_integer, check_number

NO_STEP_LIMIT = 2**62
# What progress is measured against when there is neither a time limit nor a step limit.
NOMINAL_SECONDS = 60.0
WORK_UNIT_SECONDS = 1e-6
_POLL_SECONDS = 0.1
# The clock costs as much as a cheap step, so it is read about this often, and at least once in
# so many calls of anything.
_READING_SECONDS = 20e-6
_LONGEST_STRIDE = 64


class Stop(enum.IntEnum):
    """Why a run ends."""

    NOT_YET = 0
    SECONDS = 1
    STEPS = 2
    TARGET = 3
    LOWER_BOUND = 4


@dataclass(frozen=True)
class Limits:
    """What a user asks for. The run ends at the first that is met."""

    seconds: float | None = None
    steps: int | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        if self.seconds is not None:
            check_number("seconds", self.seconds, 0)
        if self.steps is not None:
            check_integer("steps", self.steps, 0, NO_STEP_LIMIT - 1)
        if self.target is not None:
            check_number("target", self.target)


class Budget(Compiled):
    """Both sides of the barrier hold this one object.

    `now` is the latest reading of the clock. Under a budget of steps alone the clock is still read,
    to poll Python, but nothing that the search can see depends on it.
    """

    def __init__(self, limits: Limits, lower_bound: float, poll: object) -> None:
        self.time_limit = math.inf if limits.seconds is None else float(limits.seconds)
        self.step_limit = NO_STEP_LIMIT if limits.steps is None else int(limits.steps)
        self.target = -math.inf if limits.target is None else float(limits.target)
        self.lower_bound = float(lower_bound)
        self.is_open_ended = limits.seconds is None and limits.steps is None
        self.counts_work = limits.seconds is None and limits.steps is not None
        seconds = NOMINAL_SECONDS if self.is_open_ended else self.time_limit
        self.share_per_second = 1 / max(seconds, WORK_UNIT_SECONDS)
        self.share_per_step = 0.0 if limits.steps is None else 1 / max(limits.steps, 1)
        self.poll = id(poll)
        self.next_poll = _POLL_SECONDS
        self.started = clock()
        self.now = 0.0
        self.steps = 0
        self.extra_work = 0.0
        self.stop = int(Stop.STEPS if limits.steps == 0 else Stop.NOT_YET)
        self.intensity = DEFAULT_STRENGTH
        self.depth = DEFAULT_STRENGTH

    @compiled(inline=False)
    def read_clock(self) -> float:
        """Update `now`, and give Python its turn for signals and progress reports."""
        self.now = clock() - self.started
        if self.now >= self.time_limit:
            self.end(Stop.SECONDS)
        if self.now >= self.next_poll:
            self.next_poll = self.now + _POLL_SECONDS
            call_python(self.poll)
        return self.now

    def end(self, reason: int) -> None:
        """Stop the run, unless it has stopped already."""
        if self.stop == Stop.NOT_YET:
            self.stop = reason

    def notice_best(self, cost: float) -> None:
        """Stop the run if this cost is good enough. That outranks the other reasons."""
        if cost <= self.target:
            self.stop = Stop.TARGET.value
        elif cost <= self.lower_bound:
            self.stop = Stop.LOWER_BOUND.value

    def count_steps(self, steps: int) -> None:
        """Add finished steps."""
        self.steps += steps
        if self.steps >= self.step_limit:
            self.end(Stop.STEPS)

    def out_of_time(self) -> bool:
        """Tell whether the run must end, by a fresh reading of the clock."""
        self.read_clock()
        return self.stop != Stop.NOT_YET

    @compiled(inline=True)
    def add_work(self, units: float) -> None:
        """Count work. Much of it means that `now` is stale."""
        self.extra_work += units
        if units * WORK_UNIT_SECONDS > _READING_SECONDS:
            self.read_clock()

    def fresh_seconds(self) -> float:
        """Return the time that the search sees, without giving Python a turn."""
        if self.counts_work:
            return (self.steps + self.extra_work) * WORK_UNIT_SECONDS
        return clock() - self.started

    def elapsed(self) -> float:
        """Return the time that the search sees."""
        return self.fresh_seconds() if self.counts_work else self.read_clock()

    def spent(self) -> float:
        """Return the used share of the budget. Without a limit, it goes on past 1."""
        share = max(self.now * self.share_per_second, self.steps * self.share_per_step)
        return share if self.is_open_ended else min(share, 1.0)

    def progress(self) -> float:
        """Return the used share of the budget. Without a limit, it starts over at 1."""
        share = self.spent()
        return share - math.floor(share) if self.is_open_ended else share


class Pacer(Compiled):
    """Decides, for each of several activities, on which of its calls to read the clock."""

    def __init__(self, activities: int, *, reads_always: bool = False) -> None:
        self.longest = 1 if reads_always else _LONGEST_STRIDE
        self.strides = np.ones(activities, np.int64)
        self.countdowns = np.ones(activities, np.int64)

    @compiled(inline=True)
    def is_due(self, activity: int) -> bool:
        """Count a call, and tell whether to time it."""
        index = np.uint64(activity)
        self.countdowns[index] -= 1
        return self.countdowns[index] <= 0

    def adapt(self, activity: int, seconds_per_call: float) -> None:
        """Set the next stride. It grows slowly, in case that call was a lucky one."""
        fitting = int(_READING_SECONDS / max(seconds_per_call, 1e-9))
        stride = max(1, min(fitting, 2 * self.strides[activity], self.longest))
        self.strides[activity] = self.countdowns[activity] = stride
