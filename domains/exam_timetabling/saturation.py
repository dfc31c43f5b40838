"""Construction by saturation degree."""

import numpy as np

from domains.exam_timetabling.solution import UNPLACED, Conflicts, Timetable
from hyflex import Compiled, Rng

WORST = 2**62
# Each group of exams knows its most urgent one, so that a turn need not look at all.
_GROUP = 128


class Saturation(Compiled):
    """Places first the exam with the fewest periods left, then the most conflicts (Brélaz 1979)."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = conflicts
        self.urgency = np.zeros(conflicts.exams)
        self.leaders: np.ndarray = np.zeros(-(-conflicts.exams // _GROUP), np.int64)

    def build(self, timetable: Timetable, rng: Rng) -> None:
        conflicts, urgency = self.conflicts, self.urgency
        for exam in range(conflicts.exams):
            # Below 1, so that it only breaks ties. The noise makes each timetable another.
            urgency[exam] = conflicts.degree(exam) * (4 + rng.random()) / (5 * conflicts.exams)
        for group in range(len(self.leaders)):
            self._elect(group)
        for _ in range(conflicts.exams):
            exam = self.leaders[0]
            for other in self.leaders:
                exam = other if urgency[other] > urgency[exam] else exam
            period = self._best_period(timetable, exam, rng)
            for edge in conflicts.neighbours.places(exam):
                neighbour = conflicts.neighbours.at(edge)
                if timetable.periods[neighbour] == UNPLACED:
                    urgency[neighbour] += timetable.shared[neighbour, period] == 0
                    if urgency[neighbour] > urgency[self.leaders[neighbour // _GROUP]]:
                        self.leaders[neighbour // _GROUP] = neighbour
            timetable.place(exam, period)
            urgency[exam] = -1
            self._elect(exam // _GROUP)

    def _elect(self, group: int) -> None:
        leader = first = group * _GROUP
        for exam in range(first, min(first + _GROUP, len(self.urgency))):
            leader = exam if self.urgency[exam] > self.urgency[leader] else leader
        self.leaders[group] = leader

    def _best_period(self, timetable: Timetable, exam: int, rng: Rng) -> int:
        conflicts, best, least, ties = self.conflicts, 0, WORST, 0
        for period in range(conflicts.periods):
            hard = conflicts.clash_weight * timetable.shared[exam, period]
            hard += conflicts.seat_weight * timetable.seats_lost(period, conflicts.sizes[exam])
            if hard <= least:
                ties = ties + 1 if hard == least else 1
                best, least = period if rng.integers(ties) == 0 else best, hard
        return best
