"""Random changes that add no clash: moves, swaps, Kempe chains and swaps of whole periods."""

from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import mutation_count, two_distinct

_DRAWS = 50


@compiled(inline=True)
def other_period(timetable: Timetable, period: int, rng: Rng) -> int:
    """Return a random period, which differs from `period` if there are several."""
    periods = timetable.conflicts.periods
    return (period + 1 + rng.integers(max(periods - 1, 1))) % periods


def move_exam(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Move one to five exams, each to a period where it breaks no more than it did."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        for _draw in range(_DRAWS):
            exam = rng.integers(timetable.conflicts.exams)
            period = other_period(timetable, timetable.periods[exam], rng)
            if timetable.hard_change(exam, period) <= 0:
                timetable.move(exam, period)
                break


def swap_exams(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Swap the periods of one to five pairs of exams, where that adds no clash."""
    shared = timetable.shared
    for _ in range(mutation_count(self.intensity_of_mutation)):
        for _draw in range(_DRAWS):
            exam, other = two_distinct(timetable.conflicts.exams, rng)
            period, others = timetable.periods[exam], timetable.periods[other]
            before = shared[exam, period] + shared[other, others]
            after = shared[exam, others] + shared[other, period]
            if period != others and after - 2 * timetable.conflicts.between(exam, other) <= before:
                timetable.move(exam, others)
                timetable.move(other, period)
                break


def swap_chain(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Swap one to five Kempe chains, each of a random exam and a random other period."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        exam = rng.integers(timetable.conflicts.exams)
        period = timetable.periods[exam]
        self.chains.open(timetable, period, other_period(timetable, period, rng))
        self.chains.take(exam)
        self.chains.swap(timetable)


def swap_periods(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Swap all the exams of two periods."""
    first, second = two_distinct(timetable.conflicts.periods, rng)
    self.chains.open(timetable, first, second)
    while self.chains.take_next():
        self.chains.swap(timetable)
