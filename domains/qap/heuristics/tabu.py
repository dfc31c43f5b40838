"""Taillard's robust tabu search (Dokeroglu and Cosar 2016, section 3.5.2)."""

import hyflex
from domains.qap.solution import Assignment
from domains.qap.swaps import LAST_ITERATION, tabu_end
from domains.qap.workspace import Workspace


def tabu_search(
    domain: Workspace,
    solution: Assignment,
    rng: hyflex.Rng,
    failures: float,
    tenure_low: float,
    tenure_high: float,
    aspiration: float,
) -> None:
    """Keep making the best swap that does not send both facilities back. Keep the best seen."""
    walker, size = domain.walker, domain.walker.size
    walk, swaps = walker.walk, walker.swaps
    walker.begin(domain, solution)
    swaps.start()
    _forget(domain)
    last_success = 0
    while walker.iteration < min(last_success + failures * size, LAST_ITERATION):
        now = walker.iteration
        pair = swaps.best(solution.cost, now, now - int(min(aspiration * size**2, LAST_ITERATION)))
        if pair < 0:
            pair = swaps.oldest()
        if pair < 0 or walker.meter.is_late(domain):
            break
        first, second = swaps.facilities_of(pair)
        for facility in (first, second):
            tenure = size * (tenure_low + rng.random() * (tenure_high - tenure_low))
            domain.barred_until[facility, walk.locations[facility]] = tabu_end(now, tenure)
        walker.iterate(first, second)
        _update_tabus(domain, first)
        _update_tabus(domain, second)
        if walk.offer_to(solution):
            last_success = walker.iteration
    walker.meter.report(domain)


@hyflex.compiled
def _forget(domain: Workspace) -> None:
    """Bar no facility from any location. The times differ, so that they fall overdue one by one."""
    size = domain.walker.size
    for facility in range(size):
        for location in range(size):
            domain.barred_until[facility, location] = -1 - facility * size - location
    for facility in range(size):
        _update_tabus(domain, facility)


@hyflex.compiled(inline=False)
def _update_tabus(domain: Workspace, facility: int) -> None:
    """Make each swap of a facility tabu for as long as both would be barred from where they go."""
    swaps, locations = domain.walker.swaps, domain.walker.walk.locations
    barred_until, here = domain.barred_until, locations[facility]
    for other in range(len(locations)):
        until = min(barred_until[facility, locations[other]], barred_until[other, here])
        swaps.tabu_until[swaps.pairs.index[facility, other]] = until
