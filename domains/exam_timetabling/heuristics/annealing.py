"""Simulated annealing on Kempe chains, in bounded passes."""

import math

from domains.exam_timetabling.heuristics.small import other_period
from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.arrays import copy_into
from hyflex.kit import geometric, two_distinct

# How often a pass visits each pair of periods, at the least and the greatest depth.
_VISITS = (60, 600)
_MOST_SWEEPS = 200_000
# The least that a pass warms a timetable, as a share of the most.
_COOLEST = 0.005
_SWEEPS_PER_TEMPERATURE = 32
_NANOSECONDS_PER_EXAM = 50
# A change this many times the temperature is never accepted.
_HOPELESS = 12


def anneal(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Warm the timetable to a temperature at which passes have been gaining, and cool it again."""
    periods = timetable.conflicts.periods
    visits = geometric(self.depth_of_search, _VISITS[0], _VISITS[1])
    sweeps = min(visits * periods * (periods - 1) / 2, _MOST_SWEEPS)
    warm = geometric(self.thermostat.level, max(self.cold, _COOLEST * self.hot), self.hot)
    before = timetable.penalty()
    copy_into(self.saved, timetable.periods)
    _cool(self, timetable, rng, warm, warm, int(sweeps / 2))
    _cool(self, timetable, rng, warm, self.cold, int(sweeps / 2))
    self.thermostat.record(timetable.penalty() - before, self.progress())
    if timetable.penalty() > before:
        timetable.move_all(self.saved)


@compiled
def _cool(
    self: Workspace, timetable: Timetable, rng: Rng, first: float, last: float, sweeps: int
) -> None:
    conflicts, levels = timetable.conflicts, sweeps // _SWEEPS_PER_TEMPERATURE + 1
    exams = _SWEEPS_PER_TEMPERATURE * 2 * conflicts.exams / conflicts.periods
    for level in range(levels):
        if not timetable.penalty() or self.out_of_time():
            return
        temperature = geometric((level + 1) / levels, first, last)
        for _ in range(_SWEEPS_PER_TEMPERATURE):
            _sweep(self, timetable, rng, temperature)
        self.add_work(exams * _NANOSECONDS_PER_EXAM / 1000)


@compiled(inline=True)
def _sweep(self: Workspace, timetable: Timetable, rng: Rng, temperature: float) -> None:
    """Offer every chain of two periods. Finding them all costs little more than finding one."""
    first, second = two_distinct(timetable.conflicts.periods, rng)
    self.chains.open(timetable, first, second)
    while self.chains.take_next():
        if _accepts(self.chains.change(timetable), temperature, rng):
            self.chains.swap(timetable)
    if timetable.clashes:
        # Chains keep the clashes as they are, so single exams must move too.
        exam = rng.integers(timetable.conflicts.exams)
        period = other_period(timetable, timetable.periods[exam], rng)
        if _accepts(timetable.change(exam, period), temperature, rng):
            timetable.move(exam, period)


@compiled(inline=True)
def _accepts(change: int, temperature: float, rng: Rng) -> bool:
    """Barker's rule. Metropolis's would swap every chain whose swap costs nothing, all at once."""
    ratio = change / temperature
    return ratio < _HOPELESS and rng.random() * (1 + math.exp(ratio)) < 1
