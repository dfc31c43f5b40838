"""The steps that the heuristics share: taking jobs out, putting them back, and descending."""

import numpy as np

from domains.common.casts import int64
from domains.flow_shop.scan import LANES
from domains.flow_shop.solution import Schedule
from domains.flow_shop.workspace import Workspace
from hyflex import Rng, arrays, compiled

# The first order tries this many places in all, counting each once for each machine.
_CONSTRUCTION_PLACES = 20_000_000
_FEWEST_PLACES = 4


@compiled(inline=True)
def is_late(domain: Workspace) -> bool:
    """Tell whether the run must end."""
    return domain.sequence.meter.is_late(domain)


@compiled(inline=True)
def report_work(domain: Workspace) -> None:
    """End a heuristic's count of its work."""
    domain.sequence.meter.report(domain)
    domain.sequence.meter.start()


@compiled
def construct(domain: Workspace, schedule: Schedule, rng: Rng) -> None:
    """NEH in a random order. In a large shop, each job only tries the last few positions."""
    sequence = domain.sequence
    jobs: np.ndarray = domain.loose
    reach = max(_FEWEST_PLACES, _CONSTRUCTION_PLACES // (len(jobs) * domain.shop.machines))
    arrays.copy_into(jobs, schedule.order)
    rng.shuffle(jobs)
    sequence.load(jobs[:0])
    for job in jobs:
        position = sequence.length
        if not is_late(domain):
            start = max(0, position - reach)
            position = sequence.first_within(sequence.price(job, start), start)
        sequence.insert(position, job)
    save(domain, schedule)


@compiled
def save(domain: Workspace, schedule: Schedule) -> None:
    """End a heuristic by writing the sequence into the schedule."""
    domain.sequence.save(schedule)
    report_work(domain)


@compiled
def remove_random(domain: Workspace, count: int, rng: Rng) -> np.ndarray:
    """Take up to `count` random jobs out of the sequence, and return them."""
    sequence = domain.sequence
    jobs = domain.loose[: min(count, sequence.length)]
    for index in range(len(jobs)):
        jobs[index] = sequence.remove(rng.integers(sequence.length))
        sequence.meter.add(sequence.length // 10)
        if is_late(domain):
            return jobs[: index + 1]
    return jobs


@compiled
def insert_greedily(
    domain: Workspace, jobs: np.ndarray, rng: Rng, breaks_ties: bool = False
) -> None:
    """Put each job at its best position, as NEH does, or at the end once the run must end."""
    sequence, has_time = domain.sequence, True
    for job in jobs:
        position = sequence.length
        has_time = has_time and not is_late(domain)
        if has_time:
            least = sequence.price(job)
            position = (
                sequence.snuggest(job, least, rng) if breaks_ties else sequence.first_within(least)
            )
        sequence.insert(position, job)


@compiled
def improve_job(domain: Workspace, position: int, makespan: int, takes_first: bool) -> int:
    """Move a job to its best or its first improving position, if any. Return the makespan."""
    sequence = domain.sequence
    job = sequence.remove(position)
    least = sequence.price(job)
    if least < makespan:
        position = sequence.first_within(makespan - 1 if takes_first else least)
    sequence.insert(position, job)
    return int64(sequence.costs[position])


@compiled
def descend(domain: Workspace, makespan: int, patience: float, rng: Rng) -> None:
    """Make moves that are no worse, until `patience` passes over the jobs bring no gain."""
    sequence, scan = domain.sequence, domain.scan
    count = min(LANES, sequence.length)
    start, unrewarded = rng.integers(sequence.length - count + 1), 0
    for _ in range(domain.shop.most_scans):
        if sequence.length < 2 or unrewarded >= patience * sequence.length or is_late(domain):
            break
        scan.run(sequence, start, count, rng)
        best = lane = rng.integers(count)
        for _ in range(count):
            lane = lane + 1 if lane + 1 < count else 0
            best = lane if scan.cost(lane) < scan.cost(best) else best
        unrewarded = 0 if scan.cost(best) < makespan else unrewarded + count
        if scan.cost(best) <= makespan:
            makespan = scan.cost(best)
            sequence.insert(scan.target(best), sequence.remove(start + best))
        is_last = start + count == sequence.length
        start = 0 if is_last else min(start + count, sequence.length - count)
