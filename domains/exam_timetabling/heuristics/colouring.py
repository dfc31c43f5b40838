"""Getting rid of clashes and missing seats by tabu search."""

import numpy as np

from domains.common.casts import int64
from domains.exam_timetabling.saturation import WORST
from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.arrays import fill
from hyflex.kit import geometric

FIRST_TABU_STEPS = 30_000
_TABU_STEPS = (200, 5000)
_TENURE = 20
# Where a period lacks seats, a step looks at about so many of the exams that break something.
_MOST_CANDIDATES = 40
_NANOSECONDS_PER_EXAM = 5


def remove_clashes(self: Workspace, timetable: Timetable, rng: Rng) -> None:
    """Search by tabu moves for fewer clashes and missing seats, if there are any."""
    steps = geometric(self.depth_of_search, _TABU_STEPS[0], _TABU_STEPS[1])
    tabu_search(self, timetable, rng, int(steps))


@compiled
def tabu_search(self: Workspace, timetable: Timetable, rng: Rng, steps: int) -> None:
    """Move exams that break something, never straight back (Hertz and de Werra 1987)."""
    if not timetable.hard():
        return
    self.meter.start()
    fill(self.tabu_until, 0)
    least = timetable.penalty()
    self.checkpoint.save()
    for step in range(steps):
        if not timetable.hard() or self.meter.is_late(self):
            break
        exam, period = _best_tabu_move(self.tabu_until, timetable, rng, step)
        self.tabu_until[exam, timetable.periods[exam]] = step + 2 + rng.integers(_TENURE)
        timetable.move(exam, period)
        self.meter.add(_NANOSECONDS_PER_EXAM * timetable.conflicts.exams)
        if timetable.penalty() < least:
            least = timetable.penalty()
            self.checkpoint.save()
    self.checkpoint.roll_back()
    self.meter.report(self)


@compiled
def _best_tabu_move(
    tabu_until: np.ndarray, timetable: Timetable, rng: Rng, step: int
) -> tuple[int, int]:
    conflicts, least, ties, candidates = timetable.conflicts, WORST, 0, 0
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
