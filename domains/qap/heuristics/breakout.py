"""Steepest descent, and Benlic and Hao's breakout local search that is built on it.

The latter follows Dokeroglu and Cosar (2016), section 3.5.4.
"""

import math

import hyflex
from domains.qap.solution import Assignment
from domains.qap.swaps import LAST_ITERATION, NEVER, tabu_end
from domains.qap.workspace import Workspace
from hyflex.kit import two_distinct

DIRECTED, OLDEST, RANDOM = range(3)


def steepest_descent(domain: Workspace, solution: Assignment, rng: hyflex.Rng) -> None:
    """Make the best swap while it improves: at full depth, up to five for each facility."""
    walker = domain.walker
    walker.begin(domain, solution)
    walker.swaps.start()
    _descend(domain, 1 + int(5 * walker.size * domain.depth_of_search), 0.0, rng)
    walker.walk.offer_to(solution)
    walker.meter.report(domain)


def breakout_local_search(
    domain: Workspace,
    solution: Assignment,
    rng: hyflex.Rng,
    iterations: float,
    jump: float,
    max_jump: float,
    patience: float,
    tenure: float,
    directed_share: float,
    random_share: float,
) -> None:
    """Alternate descents with jumps, which grow while they fail to escape. Keep the best seen."""
    walker, walk, size = domain.walker, domain.walker.walk, domain.walker.size
    walker.begin(domain, solution)
    walker.swaps.start()
    limit = int(min(iterations * size, LAST_ITERATION))
    length = first_length = max(2, round(jump * size))
    last_optimum, failures = walk.cost + 1, 0
    while walker.iteration < limit and not walker.meter.is_late(domain):
        _descend(domain, LAST_ITERATION, tenure * size, rng)
        if walk.offer_to(solution):
            failures = 0
        elif walk.cost != last_optimum:
            failures += 1

        directed = max(math.exp(-failures / max(1.0, patience)), directed_share)
        kind = DIRECTED if rng.random() < directed else OLDEST
        if kind == OLDEST and rng.random() < random_share:
            kind = RANDOM
        if failures > patience:
            length, kind, failures = max(2, round(max_jump * size)), RANDOM, 0
        else:
            length = length + 1 if walk.cost == last_optimum else first_length
        last_optimum = walk.cost
        for _ in range(length):
            if not walker.meter.is_late(domain):
                _swap(domain, _choose(domain, kind, solution.cost, rng), tenure * size, rng)
                walk.offer_to(solution)
    walker.meter.report(domain)


@hyflex.compiled(inline=False)
def _descend(domain: Workspace, limit: int, tenure: float, rng: hyflex.Rng) -> None:
    swaps = domain.walker.swaps
    for _ in range(limit):
        least = swaps.survey(0)[0]
        if least >= 0 or domain.walker.meter.is_late(domain):
            return
        _swap(domain, swaps.find(least, least, NEVER), tenure, rng)


@hyflex.compiled
def _choose(domain: Workspace, kind: int, best_cost: int, rng: hyflex.Rng) -> int:
    """Return a swap of a jump, or -1 to leave it to chance."""
    walker = domain.walker
    if kind == DIRECTED:
        return walker.swaps.best(best_cost, walker.iteration)
    return walker.swaps.oldest() if kind == OLDEST else -1


@hyflex.compiled(inline=False)
def _swap(domain: Workspace, pair: int, tenure: float, rng: hyflex.Rng) -> None:
    """Make a swap, or a random one for -1, and make it tabu for about `tenure` iterations."""
    walker, swaps = domain.walker, domain.walker.swaps
    if pair < 0:
        first, second = two_distinct(walker.size, rng)
    else:
        first, second = swaps.facilities_of(pair)
    until = tabu_end(walker.iteration, tenure * (0.9 + 0.2 * rng.random()))
    swaps.tabu_until[swaps.pairs.index[first, second]] = until
    walker.iterate(first, second)
