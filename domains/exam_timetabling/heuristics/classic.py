"""The four heuristics of Bilgin, Özcan and Korkmaz (2006). Three aim at one constraint each."""

import math

from domains.exam_timetabling.heuristics.small import other_period
from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import Rng, compiled

CLASHES, SEATS, CLOSENESS = range(3)
# The paper does not give the sizes of its samples.
_SAMPLE = 4


def mend_clash(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Move the worst of some clashing exams to the best of some periods."""
    if timetable.clashes:
        _relocate(timetable, _worst_exam(timetable, CLASHES, rng), CLASHES, rng)


def mend_seats(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Move the largest exam of the worst of some overfull periods to the best of some others."""
    if not timetable.missing_seats:
        return
    conflicts, taken = timetable.conflicts, timetable.taken
    worst, found = 0, 0
    while found < _SAMPLE:
        period = rng.integers(conflicts.periods)
        if taken[period] > conflicts.seats:
            worst = period if not found or taken[period] > taken[worst] else worst
            found += 1
    largest, size = 0, -1
    for exam in range(conflicts.exams):
        if timetable.periods[exam] == worst and conflicts.sizes[exam] > size:
            largest, size = exam, conflicts.sizes[exam]
    _relocate(timetable, largest, SEATS, rng)


def mend_closeness(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Move the worst of some exams that are close to others to the best of some periods."""
    if timetable.soft:
        _relocate(timetable, _worst_exam(timetable, CLOSENESS, rng), CLOSENESS, rng)


def scatter(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Give each exam a random period, with a probability of one in the number of exams."""
    exam = _exams_to_skip(timetable.conflicts.exams, rng)
    while exam < timetable.conflicts.exams:
        timetable.move(exam, rng.integers(timetable.conflicts.periods))
        exam += 1 + _exams_to_skip(timetable.conflicts.exams, rng)


@compiled
def _exams_to_skip(exams: int, rng: Rng) -> int:
    """Draw the gap to the next chosen exam, which spares a draw for each."""
    return int(math.log1p(-rng.random()) / math.log1p(-1 / exams)) if exams > 1 else 0


@compiled
def _violation(timetable: Timetable, exam: int, period: int, constraint: int) -> int:
    if constraint == CLASHES:
        return timetable.shared[exam, period]
    if constraint == SEATS:
        return timetable.seats_lost(period, timetable.conflicts.sizes[exam])
    return timetable.soft_at(exam, period)


@compiled
def _worst_exam(timetable: Timetable, constraint: int, rng: Rng) -> int:
    """Return the worst of a sample of the exams that break a constraint. Some exam must."""
    worst, most, found = 0, 0, 0
    while found < _SAMPLE:
        exam = rng.integers(timetable.conflicts.exams)
        violation = _violation(timetable, exam, timetable.periods[exam], constraint)
        found += violation > 0
        if violation > most:
            worst, most = exam, violation
    return worst


@compiled
def _relocate(timetable: Timetable, exam: int, constraint: int, rng: Rng) -> None:
    best, least = 0, 0
    for draw in range(_SAMPLE):
        period = other_period(timetable, timetable.periods[exam], rng)
        violation = _violation(timetable, exam, period, constraint)
        if draw == 0 or violation < least:
            best, least = period, violation
    timetable.move(exam, best)
