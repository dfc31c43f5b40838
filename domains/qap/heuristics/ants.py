"""Taillard's fast ant system (Dokeroglu and Cosar 2016, section 3.5.3)."""

import hyflex
from domains.qap.solution import Assignment
from domains.qap.walker import SCALAR
from domains.qap.workspace import Workspace


def fast_ant_system(
    domain: Workspace,
    solution: Assignment,
    rng: hyflex.Rng,
    iterations: float,
    reinforcement: float,
    increment: float,
) -> None:
    """Let ants build and improve solutions, on trails that favour the best so far.

    An ant that only finds the best again clears the trails to a higher level, which weakens the
    pull of the best. One that finds a better solution clears them to the first level.
    """
    walker, trails, walk = domain.walker, domain.trails, domain.walker.walk
    walker.begin(domain, solution)
    level = first_level = max(1.0, increment * walker.size)
    reward = max(1.0, reinforcement * walker.size)
    trails.reset(level)
    for _ in range(max(1, int(iterations * walker.size))):
        if walker.meter.is_late(domain):
            break
        _build(domain, rng)
        _improve(domain, rng)
        if walk.offer_to(solution):
            level = first_level
            trails.reset(level)
        elif _is_at(domain, solution):
            level += 1
            trails.reset(level)
            continue
        for facility in range(walker.size):
            trails.strength[facility, walk.locations[facility]] += level
            trails.strength[facility, solution.locations[facility]] += reward
    walker.meter.report(domain)


@hyflex.compiled
def _is_at(domain: Workspace, solution: Assignment) -> bool:
    for facility in range(domain.walker.size):
        if domain.walker.walk.locations[facility] != solution.locations[facility]:
            return False
    return True


@hyflex.compiled
def _build(domain: Workspace, rng: hyflex.Rng) -> None:
    """Give each facility in turn a free location, with a chance in proportion to its trail.

    The free locations are those of the facilities whose turn has not come.
    """
    walker, trails, locations = domain.walker, domain.trails, domain.walker.walk.locations
    trails.shuffle(rng)
    for turn in range(walker.size - 1):
        if walker.meter.is_late(domain):
            return
        facility, total = trails.order[turn], 0.0
        for waiting in range(turn, walker.size):
            total += trails.strength[facility, locations[trails.order[waiting]]]
        rest, location = total * rng.random(), locations[facility]
        for waiting in range(turn, walker.size):
            location = locations[trails.order[waiting]]
            rest -= trails.strength[facility, location]
            if rest < 0:
                break
        walker.walk.place(facility, location)
        walker.meter.add(walker.per_swap + SCALAR * walker.size // 2)


@hyflex.compiled
def _improve(domain: Workspace, rng: hyflex.Rng) -> None:
    """Make each improving swap as it is met, in a random order, until there is none."""
    walker, walk, order = domain.walker, domain.walker.walk, domain.trails.order
    domain.trails.shuffle(rng)
    cost_before = walk.cost + 1
    while walk.cost < cost_before:
        cost_before = walk.cost
        for first in range(walker.size):
            for second in range(first):
                if walk.delta(order[first], order[second]) < 0 and not walker.meter.is_late(domain):
                    walk.swap(order[first], order[second])
                    walker.meter.add(walker.per_swap)
        walker.meter.add(SCALAR * walker.size**2 // 2)
