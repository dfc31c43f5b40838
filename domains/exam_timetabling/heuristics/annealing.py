"""Simulated annealing on Kempe chains."""

from domains.exam_timetabling.heuristics.small import other_period
from domains.exam_timetabling.solution import Timetable
from domains.exam_timetabling.workspace import Workspace
from hyflex import Rng, compiled
from hyflex.kit import accepts, geometric, two_distinct

_STRETCH_NANOSECONDS = (1e6, 5e6)
# How often a pass visits each pair of periods, at the least and the greatest depth.
_VISITS = (60, 600)
_LONGEST_PASS_NANOSECONDS = 3e8
_NANOSECONDS_PER_EXAM = 50


def anneal(self: Workspace, timetable: Timetable, rng: Rng, temperature: float) -> None:
    """Swap Kempe chains at the given temperature. At 0, warm and cool, and end no worse."""
    self.meter.start()
    periods, depth = timetable.conflicts.periods, self.depth_of_search
    if temperature > 0:
        stretch = geometric(depth, _STRETCH_NANOSECONDS[0], _STRETCH_NANOSECONDS[1])
        _cool(self, timetable, rng, temperature, temperature, stretch / _sweep_work(timetable))
    else:
        visits = geometric(depth, _VISITS[0], _VISITS[1])
        most = _LONGEST_PASS_NANOSECONDS / _sweep_work(timetable)
        sweeps = min(visits * periods * (periods - 1) / 2, most)
        before, warm = timetable.penalty(), rng.random()
        self.checkpoint.save()
        _cool(self, timetable, rng, warm, warm, sweeps / 2)
        _cool(self, timetable, rng, warm, 0.0, sweeps / 2)
        if timetable.penalty() > before:
            self.checkpoint.roll_back()
    self.meter.report(self)


@compiled
def _sweep_work(timetable: Timetable) -> int:
    conflicts = timetable.conflicts
    # Finding a chain reads a word for each 64 exams, which tells in a large instance.
    per_exam = max(_NANOSECONDS_PER_EXAM, conflicts.sets.shape[1])
    return per_exam * (1 + 2 * conflicts.exams // conflicts.periods)


@compiled(inline=False)
def _cool(
    self: Workspace, timetable: Timetable, rng: Rng, first: float, last: float, sweeps: float
) -> None:
    work = _sweep_work(timetable)
    for sweep in range(int(sweeps) + 1):
        if not timetable.penalty() or self.meter.is_late(self):
            return
        level = first + (last - first) * sweep / (sweeps + 1)
        _sweep(self, timetable, rng, geometric(level, self.cold, self.hot))
        self.meter.add(work)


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
    """A coin decides ties, or else all chains that cost nothing would swap at once."""
    return accepts(change, temperature, rng) if change else rng.integers(2) == 1
