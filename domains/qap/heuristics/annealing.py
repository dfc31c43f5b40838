"""Simulated annealing with reheating (Dokeroglu and Cosar 2016, section 3.5.1)."""

import hyflex
from domains.qap.solution import Assignment
from domains.qap.walker import SCALAR
from domains.qap.workspace import Workspace
from hyflex.kit import accepts

_COOLING = 0.9
_HOPELESS = 12  # A rise of this many temperatures is refused without a random number.


def simulated_annealing(
    domain: Workspace,
    solution: Assignment,
    rng: hyflex.Rng,
    temperature: float,
    iterations: float,
    level: float,
) -> None:
    """Try swaps in turn under the Metropolis rule, and cool geometrically. Keep the best seen.

    It reheats below a temperature of 1, or as soon as a whole level has left the cost as it was.
    The first temperature follows the cost's size, which may say little about the deltas'. So it
    reheats to at least the smallest rise that leads out of where it froze.
    """
    walker, size = domain.walker, domain.walker.size
    walker.begin(domain, solution)
    hottest = heat = max(1.0, temperature * 1e-4 * abs(solution.cost))
    left, facility = int(iterations * size), 0
    while left > 0 and not walker.meter.is_late(domain):
        is_frozen = True
        for _ in range(min(left, max(1, int(level)))):
            if _sweep(domain, solution, facility, heat, rng):
                is_frozen = False
            facility = (facility + 1) % size
            left -= 1
            if walker.meter.is_late(domain):
                break
        if is_frozen:
            hottest = max(hottest, _least_rise(domain))
        heat = hottest if is_frozen or heat * _COOLING < 1 else heat * _COOLING
    walker.meter.report(domain)


@hyflex.compiled
def _sweep(
    domain: Workspace, best: Assignment, facility: int, heat: float, rng: hyflex.Rng
) -> bool:
    """Try to swap a facility with each other one, and tell whether the cost ever changed."""
    walker, walk, pairs = domain.walker, domain.walker.walk, domain.walker.swaps.pairs
    has_changed = False
    for other in range(walker.size):
        delta = walk.delta(facility, other)
        if delta > _HOPELESS * heat or pairs.index[facility, other] == pairs.count:
            continue
        if accepts(delta, heat, rng):
            walk.swap(facility, other)
            walk.offer_to(best)
            has_changed |= delta != 0
            walker.meter.add(walker.per_swap)
            if walker.meter.is_late(domain):
                break
    walker.meter.add(SCALAR * walker.size)
    return has_changed


@hyflex.compiled
def _least_rise(domain: Workspace) -> float:
    """Return the least delta above 0, or 0 if there is none."""
    walker, least = domain.walker, 0.0
    for first in range(walker.size):
        for second in range(first):
            delta = walker.walk.delta(first, second)
            if delta > 0 and (least == 0 or delta < least):
                least = delta
    walker.meter.add(SCALAR * walker.size**2 // 2)
    return least
