"""HyFlex's heuristics for the flow shop (Vázquez-Rodríguez, Ochoa, Curtois and Hyde)."""

import numpy as np

from domains.flow_shop import insertion
from domains.flow_shop.scan import LANES
from domains.flow_shop.solution import Schedule, shift
from domains.flow_shop.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import shuffle_places, two_distinct

_BEST, _FIRST = False, True


def shift_job(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move a random job to another random position."""
    source, target = two_distinct(self.shop.jobs, rng)
    self.sequence.load(schedule.order)
    shift(schedule.order, source, target)
    reprice(self, schedule, source, target)


def swap_jobs(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Swap the jobs at two random positions."""
    order = schedule.order
    one, other = rng.integers(len(order)), rng.integers(len(order))
    self.sequence.load(order)
    order[one], order[other] = order[other], order[one]
    reprice(self, schedule, one, other)


def shuffle_all(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Shuffle the whole order."""
    arrays.copy_into(self.loose, schedule.order)
    rng.shuffle(self.loose)
    _adopt(self, schedule, self.loose)


def shuffle_some(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Shuffle the jobs at random positions, from two to all of them."""
    arrays.copy_into(self.loose, schedule.order)
    shuffle_places(self.loose, self.intensity_of_mutation, self.deck, rng)
    _adopt(self, schedule, self.loose)


def rebuild_all(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Rebuild by NEH (Nawaz, Enscore and Ham 1983), taking the jobs in their present order."""
    arrays.copy_into(self.loose, schedule.order)
    self.sequence.load(self.loose[:0])
    insertion.insert_greedily(self, self.loose, rng)
    insertion.save(self, schedule)


def reinsert(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Take out up to half the jobs at random, and put each back at its best position."""
    self.sequence.load(schedule.order)
    jobs = insertion.remove_random(self, _removal_count(self), rng)
    insertion.insert_greedily(self, jobs, rng)
    insertion.save(self, schedule)


def reinsert_by_beam(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Take out up to half the jobs, and put them back, keeping several best partial orders."""
    self.sequence.load(schedule.order)
    jobs = insertion.remove_random(self, _removal_count(self), rng)
    width = 1 + int(self.depth_of_search * (len(jobs) - 1))
    self.insertion_beam.start(self.sequence, width, len(jobs))
    done = 0
    while done < len(jobs) and not (done and self.out_of_time()):
        self.insertion_beam.insert(self.sequence, jobs[done])
        done += 1
    self.insertion_beam.finish(self.sequence)
    insertion.insert_greedily(self, jobs[done:], rng)
    insertion.save(self, schedule)


def descend_by_best(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move job after job to its best position, until no move improves."""
    _descend(self, schedule, _BEST, rng)


def descend_by_first(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move job after job to its first improving position, until no move improves."""
    _descend(self, schedule, _FIRST, rng)


def improve_by_best(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move the jobs at some random positions to their best positions."""
    _improve_some(self, schedule, _BEST, rng)


def improve_by_first(self: Workspace, schedule: Schedule, rng: Rng) -> None:
    """Move the jobs at some random positions to their first improving positions."""
    _improve_some(self, schedule, _FIRST, rng)


def ordered_crossover(self: Workspace, schedule: Schedule, partner: Schedule, rng: Rng) -> None:
    """OX: put a random slice into the partner's order, where its first job stands there."""
    _adopt(self, schedule, self.crossovers.ordered(schedule.order, partner.order, rng))


def precedence_crossover(self: Workspace, schedule: Schedule, partner: Schedule, rng: Rng) -> None:
    """PPX: at each position, take the first unused job of a random parent."""
    _adopt(self, schedule, self.crossovers.precedence(schedule.order, partner.order, rng))


def mapped_crossover(self: Workspace, schedule: Schedule, partner: Schedule, rng: Rng) -> None:
    """PMX: keep a random slice in place, and give the other jobs the partner's order."""
    _adopt(self, schedule, self.crossovers.partially_mapped(schedule.order, partner.order, rng))


def one_point_crossover(self: Workspace, schedule: Schedule, partner: Schedule, rng: Rng) -> None:
    """Keep a random prefix, and give the other jobs the partner's order."""
    _adopt(self, schedule, self.crossovers.one_point(schedule.order, partner.order, rng))


@compiled
def reprice(domain: Workspace, schedule: Schedule, one: int, other: int) -> None:
    """Find the makespan of an order that is the sequence's, except between two positions."""
    start, stop = min(one, other), max(one, other) + 1
    schedule.makespan = domain.sequence.makespan_with(schedule.order[start:stop], start)
    insertion.report_work(domain)


@compiled
def _adopt(domain: Workspace, schedule: Schedule, order: np.ndarray) -> None:
    domain.sequence.load(order)
    insertion.save(domain, schedule)


@compiled
def _removal_count(domain: Workspace) -> int:
    return 1 + int(domain.intensity_of_mutation * (domain.shop.jobs - 1) / 2)


@compiled
def _descend(domain: Workspace, schedule: Schedule, takes_first: bool, rng: Rng) -> None:
    """Go round the positions. A scan skips the jobs that have no improving move."""
    sequence, scan, jobs = domain.sequence, domain.scan, domain.shop.jobs
    sequence.load(schedule.order)
    makespan, start, unrewarded = schedule.makespan, 0, 0
    for _ in range(domain.shop.most_scans):
        if unrewarded >= jobs or insertion.is_late(domain):
            break
        count = min(LANES, jobs - start)
        scan.run(sequence, start, count, rng)
        skipped = 0
        while skipped < count and scan.cost(skipped) >= makespan:
            skipped += 1
        start, unrewarded = start + skipped, unrewarded + skipped
        if skipped < count:
            makespan, unrewarded = insertion.improve_job(domain, start, makespan, takes_first), 0
        start %= jobs
    insertion.save(domain, schedule)


@compiled
def _improve_some(domain: Workspace, schedule: Schedule, takes_first: bool, rng: Rng) -> None:
    domain.sequence.load(schedule.order)
    makespan = schedule.makespan
    for turn in range(1 + int(domain.depth_of_search * (domain.shop.jobs - 1))):
        makespan = insertion.improve_job(domain, domain.deck.deal(turn, rng), makespan, takes_first)
        if insertion.is_late(domain):
            break
    insertion.save(domain, schedule)
