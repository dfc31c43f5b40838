"""Taillard's robust tabu search (Dokeroglu and Cosar 2016, section 3.5.2)."""

from typing import TYPE_CHECKING

import hyflex
from domains.qap.solution import Assignment
from domains.qap.swaps import LAST_ITERATION, tabu_end

if TYPE_CHECKING:
    from domains.qap.domain import QAP


def tabu_search(
    domain: "QAP",
    solution: Assignment,
    rng: hyflex.Rng,
    failures: float,
    tenure_low: float,
    tenure_high: float,
    aspiration: float,
) -> None:
    """Keep making the best swap that does not send both facilities back. Keep the best seen."""
    search, size = domain.search, domain.search.size
    walk, swaps = search.walk, search.swaps
    search.begin(domain, solution)
    swaps.start()
    _forget(domain)
    last_success = 0
    while search.iteration < min(last_success + failures * size, LAST_ITERATION):
        now = search.iteration
        pair = swaps.best(solution.cost, now, now - int(min(aspiration * size**2, LAST_ITERATION)))
        if pair < 0:
            pair = swaps.oldest()
        if pair < 0 or search.is_late:
            break
        first, second = swaps.facilities_of(pair)
        for facility in (first, second):
            tenure = size * (tenure_low + rng.random() * (tenure_high - tenure_low))
            domain.barred_until[facility, walk.locations[facility]] = tabu_end(now, tenure)
        search.iterate(domain, first, second)
        _update_tabus(domain, first)
        _update_tabus(domain, second)
        if walk.offer_to(solution):
            last_success = search.iteration
    search.end(domain)


@hyflex.compiled
def _forget(domain: "QAP") -> None:
    """Bar no facility from any location. The times differ, so that they fall overdue one by one."""
    size = domain.search.size
    for facility in range(size):
        for location in range(size):
            domain.barred_until[facility, location] = -1 - facility * size - location
    for facility in range(size):
        _update_tabus(domain, facility)


@hyflex.compiled(inline=False)
def _update_tabus(domain: "QAP", facility: int) -> None:
    """Make each swap of a facility tabu for as long as both would be barred from where they go."""
    swaps, locations = domain.search.swaps, domain.search.walk.locations
    barred_until, here = domain.barred_until, locations[facility]
    for other in range(len(locations)):
        until = min(barred_until[facility, locations[other]], barred_until[other, here])
        swaps.tabu_until[swaps.pairs.index[facility, other]] = until
