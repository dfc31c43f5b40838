"""The limits of a run, its clock, and the settings that heuristics read."""

import math
import time
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.compiling import Compiled, compiled
from hyflex.heuristics import DEFAULT_STRENGTH
from hyflex.primitives import call_python, clock
from hyflex.run.limits import NO_STEP_LIMIT, Ending, Limits

# What progress is measured against when there is neither a time limit nor a step limit.
NOMINAL_SECONDS = 60.0
WORK_UNIT_SECONDS = 1e-6
_POLL_SECONDS = 0.1
# Processor time is dear to read. Between readings it is taken to pass as the clock's does.
_PROCESSOR_READING_SECONDS = 1e-3
# The clock costs as much as a cheap step, so it is read about this often, and at least once in
# so many calls of anything.
_READING_SECONDS = 20e-6
_LONGEST_STRIDE = 64


def _or(value: Any, default: float) -> Any:
    return default if value is None else type(default)(value)


class Budget(Compiled):
    """Both sides of the barrier hold this one object.

    `now` is the latest reading of the clock. Under a budget of steps alone the clock is still read,
    to poll Python, but nothing that the search can see depends on it.
    """

    def __init__(self, limits: Limits, lower_bound: float, poll: object) -> None:
        self.time_limit = _or(limits.seconds, math.inf)
        self.processor_limit = _or(limits.cpu_seconds, math.inf)
        self.step_limit = _or(limits.steps, NO_STEP_LIMIT)
        self.target = _or(limits.target, -math.inf)
        self.lower_bound = float(lower_bound)
        seconds, steps = limits.stall()
        self.patience_seconds, self.patience_steps = (
            _or(seconds, math.inf),
            _or(steps, NO_STEP_LIMIT // 2),
        )
        # When the run ends, unless there is a new best before.
        self.last_second, self.last_step = self.time_limit, self.step_limit
        self.is_open_ended = limits.time is None and limits.steps is None
        self.counts_work = limits.replays
        seconds = NOMINAL_SECONDS if self.is_open_ended else self.time_limit
        self.share_per_second = 1 / max(seconds, WORK_UNIT_SECONDS)
        self.share_per_processor_second = 1 / max(self.processor_limit, WORK_UNIT_SECONDS)
        self.share_per_step = 0.0 if limits.steps is None else 1 / max(limits.steps, 1)
        self.poll, self.process_time = id(poll), id(time.process_time)
        self.next_poll = _POLL_SECONDS
        self.next_processor_reading = math.inf if limits.cpu_seconds is None else 0.0
        self.started, self.processor_started = clock(), time.process_time()
        self.now = self.processor_now = self.idle = 0.0
        self.steps = 0
        self.extra_work = 0.0
        self.stop = int(Ending.STEPS if limits.steps == 0 else Ending.NOT_YET)
        self.intensity = DEFAULT_STRENGTH
        self.depth = DEFAULT_STRENGTH

    @compiled(inline=False)
    def read_clock(self) -> float:
        """Return the seconds so far, and give Python its turn for signals and progress reports."""
        self.now = clock() - self.started
        if self.now >= self.next_poll:
            self.next_poll = self.now + _POLL_SECONDS
            call_python(self.poll)
            self.now = clock() - self.started
        if self.now >= self.last_second:
            self.end(Ending.SECONDS if self.now >= self.time_limit else Ending.PATIENCE)
        if self.processor_limit == math.inf:
            return self.now
        if self.now >= self.next_processor_reading:
            self.next_processor_reading = self.now + _PROCESSOR_READING_SECONDS
            self.idle = self.now - (call_python(self.process_time) - self.processor_started)
        self.processor_now = max(self.processor_now, self.now - self.idle)
        if self.processor_now >= self.processor_limit:
            self.end(Ending.CPU_SECONDS)
        return self.processor_now

    def end(self, reason: int) -> None:
        """Stop the run, unless it has stopped already."""
        if self.stop == Ending.NOT_YET:
            self.stop = reason

    def notice_best(self, cost: float) -> None:
        """Renew the patience. Stop if this cost is good enough, which outranks other reasons."""
        self.last_step = min(self.step_limit, self.steps + self.patience_steps)
        if self.patience_seconds < math.inf:
            self.last_second = min(self.time_limit, clock() - self.started + self.patience_seconds)
        if cost <= self.target:
            self.stop = Ending.TARGET.value
        elif cost <= self.lower_bound:
            self.stop = Ending.LOWER_BOUND.value
        elif self.stop == Ending.PATIENCE:
            self.stop = Ending.NOT_YET.value if self.steps < self.step_limit else Ending.STEPS.value

    def count_steps(self, steps: int) -> None:
        """Add finished steps."""
        self.steps += steps
        if self.steps >= self.last_step:
            self.end(Ending.STEPS if self.steps >= self.step_limit else Ending.PATIENCE)

    def out_of_time(self) -> bool:
        """Tell whether the run must end, by a fresh reading of the clock."""
        self.read_clock()
        return self.stop != Ending.NOT_YET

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
        return max(self.processor_now, clock() - self.started - self.idle)

    def elapsed(self) -> float:
        """Return the time that the search sees: processor time, if that is limited."""
        return self.fresh_seconds() if self.counts_work else self.read_clock()

    def spent(self) -> float:
        """Return the used share of the budget. Without a limit, it goes on past 1."""
        seconds = (
            (self.steps + self.extra_work) * WORK_UNIT_SECONDS if self.counts_work else self.now
        )
        share = max(seconds * self.share_per_second, self.steps * self.share_per_step)
        share = max(share, self.processor_now * self.share_per_processor_second)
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
        self.countdowns = jit.apart(self.strides)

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
