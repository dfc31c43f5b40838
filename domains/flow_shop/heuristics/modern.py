"""Iterated greedy steps, descents across plateaus, and beam search on windows."""

from domains.flow_shop import insertion
from domains.flow_shop.heuristics.classic import reprice
from domains.flow_shop.solution import Schedule, shift
from domains.flow_shop.window_beam import LONGEST_WINDOW, WIDEST
from domains.flow_shop.workspace import Workspace
from hyflex import Rng, arrays
from hyflex.kit import geometric

_FARTHEST_NUDGE = 5
_SHORTEST_WINDOW = 10
_NARROWEST = 8
# In mean processing times.
_LEAST_CUSHION, _MOST_CUSHION = 0.1, 1.2


def nudge_job(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move a random job by at most five positions."""
    distance = min(self.shop.jobs - 1, 1 + rng.integers(_FARTHEST_NUDGE))
    source = rng.integers(self.shop.jobs - distance)
    source, target = (source, source + distance) if rng.integers(2) else (source + distance, source)
    self.sequence.load(schedule.order)
    shift(schedule.order, source, target)
    reprice(self, schedule, source, target)


def greedy_step(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Take out 2 to 10 jobs and put each back where it fits best (Ruiz and Stützle 2007)."""
    self.sequence.load(schedule.order)
    jobs = insertion.remove_random(self, 2 + int(8 * self.intensity_of_mutation + 0.5), rng)
    insertion.insert_greedily(self, jobs, rng, breaks_ties=True)
    insertion.save(self, schedule)


def polished_step(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Take out 2 to 6 jobs, descend, put them back where they fit best, and descend again.

    The descent on the partial order is from Dubois-Lacoste, Pagnozzi and Stützle (2017).
    """
    self.sequence.load(schedule.order)
    jobs = insertion.remove_random(self, 2 + int(4 * self.intensity_of_mutation), rng)
    insertion.descend(self, self.sequence.makespan(), 1.0, rng)
    insertion.insert_greedily(self, jobs, rng, breaks_ties=True)
    insertion.descend(self, self.sequence.makespan(), 1.0, rng)
    insertion.save(self, schedule)


def descend_across_plateaus(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Make the best moves of single jobs, equal ones too, until 1 to 16 passes bring no gain."""
    self.sequence.load(schedule.order)
    insertion.descend(self, schedule.makespan, geometric(self.depth_of_search, 1, 16), rng)
    insertion.save(self, schedule)


def reorder_window(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Reorder a random run of jobs by beam search, if that finds an order that is no worse."""
    beam, sequence, jobs = self.window_beam, self.sequence, self.shop.jobs
    size = min(jobs, int(geometric(rng.random(), _SHORTEST_WINDOW, LONGEST_WINDOW)))
    # A window that would stick out is pushed back in, so that the ends get their share.
    start = min(max(0, rng.integers(jobs) - size // 2), jobs - size)
    width = int(geometric(self.depth_of_search, _NARROWEST, WIDEST))
    cushion = self.shop.mean_time * geometric(rng.random(), _LEAST_CUSHION, _MOST_CUSHION)
    sequence.load(schedule.order)
    beam.start(sequence, start, size, schedule.makespan, cushion)
    for _ in range(size):
        sequence.meter.add(beam.count * (size + 40) * self.shop.machines * 2 // 5)
        beam.advance(width)
        if beam.count == 0 or insertion.is_late(self):
            insertion.report_work(self)
            return
    window = beam.best_order(self.loose)
    makespan = sequence.makespan_with(window, start)
    if makespan <= schedule.makespan:
        arrays.copy_into(arrays.edit(schedule.order, start, start + size), window)
        schedule.makespan = makespan
    insertion.report_work(self)
