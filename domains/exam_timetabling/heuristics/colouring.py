"""Getting rid of clashes: construction by saturation degree, and a tabu search on what is left."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.casts import int64
from domains.common.strengths import geometric
from domains.exam_timetabling.solution import UNPLACED, Conflicts, Timetable
from hyflex import Compiled, Rng, compiled
from hyflex.arrays import copy_into, fill

if TYPE_CHECKING:
    from domains.exam_timetabling.domain import ExamTimetabling

FIRST_TABU_STEPS = 30_000
_TABU_STEPS = (200, 5000)
_STEPS_BETWEEN_READINGS = 32
_TENURE = 20
# Where a period lacks seats, a step looks at about so many of the exams that break something.
_MOST_CANDIDATES = 40
_WORST = 2**62
_NANOSECONDS_PER_EXAM = 5


class Saturation(Compiled):
    """Places first the exam with the fewest periods left, then the most conflicts (Brélaz 1979)."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = conflicts
        self.urgency = np.zeros(conflicts.exams)

    def build(self, timetable: Timetable, rng: Rng) -> None:
        conflicts, urgency = self.conflicts, self.urgency
        for exam in range(conflicts.exams):
            # Below 1, so that it only breaks ties. The noise makes each timetable another.
            urgency[exam] = conflicts.degree(exam) * (4 + rng.random()) / (5 * conflicts.exams)
        for _ in range(conflicts.exams):
            exam = 0
            for other in range(conflicts.exams):
                exam = other if urgency[other] > urgency[exam] else exam
            period = self._best_period(timetable, exam, rng)
            for edge in range(conflicts.starts[exam], conflicts.starts[exam + 1]):
                neighbour = conflicts.neighbours[edge]
                if timetable.periods[neighbour] == UNPLACED:
                    urgency[neighbour] += timetable.shared[neighbour, period] == 0
            timetable.place(exam, period)
            urgency[exam] = -1

    def _best_period(self, timetable: Timetable, exam: int, rng: Rng) -> int:
        conflicts, best, least, ties = self.conflicts, 0, _WORST, 0
        for period in range(conflicts.periods):
            hard = conflicts.clash_weight * timetable.shared[exam, period]
            hard += conflicts.seat_weight * timetable.seats_lost(period, conflicts.sizes[exam])
            if hard <= least:
                ties = ties + 1 if hard == least else 1
                best, least = period if rng.integers(ties) == 0 else best, hard
        return best


def remove_clashes(self: "ExamTimetabling", timetable: Timetable, rng: Rng) -> None:
    """Search by tabu moves for fewer clashes and missing seats, if there are any."""
    steps = geometric(self.depth_of_search, _TABU_STEPS[0], _TABU_STEPS[1])
    tabu_search(self, timetable, rng, int(steps))


@compiled
def tabu_search(self: "ExamTimetabling", timetable: Timetable, rng: Rng, steps: int) -> None:
    """Move exams that break something, never straight back (Hertz and de Werra 1987)."""
    if not timetable.hard():
        return
    fill(self.tabu_until, 0)
    least = timetable.penalty()
    copy_into(self.saved, timetable.periods)
    for step in range(steps):
        if not timetable.hard() or (step % _STEPS_BETWEEN_READINGS == 0 and self.out_of_time()):
            break
        exam, period = _best_tabu_move(self.tabu_until, timetable, rng, step)
        self.tabu_until[exam, timetable.periods[exam]] = step + 2 + rng.integers(_TENURE)
        timetable.move(exam, period)
        self.add_work(_NANOSECONDS_PER_EXAM * len(self.saved) / 1000)
        if timetable.penalty() < least:
            least = timetable.penalty()
            copy_into(self.saved, timetable.periods)
    timetable.move_all(self.saved)


@compiled
def _best_tabu_move(
    tabu_until: np.ndarray, timetable: Timetable, rng: Rng, step: int
) -> tuple[int, int]:
    conflicts, least, ties, candidates = timetable.conflicts, _WORST, 0, 0
    first = rng.integers(conflicts.exams)
    best = first, int64(timetable.periods[first])
    for turn in range(first - conflicts.exams, first):
        exam = turn + conflicts.exams * (turn < 0)
        old = timetable.periods[exam]
        if not timetable.shared[exam, old] and timetable.taken[old] <= conflicts.seats:
            continue
        for period in range(conflicts.periods):
            change = timetable.hard_change(exam, period)
            if change <= least and period != old and tabu_until[exam, period] <= step:
                ties = ties + 1 if change == least else 1
                best, least = (exam, period) if rng.integers(ties) == 0 else best, change
        candidates += 1
        if candidates == _MOST_CANDIDATES:
            break
    return best
