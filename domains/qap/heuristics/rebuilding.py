"""Ruin-recreate and crossovers: keep some facilities where they are, and place the rest anew."""

import hyflex
from domains.qap.solution import Assignment
from domains.qap.vacancies import Vacancies
from domains.qap.workspace import Workspace

_MOST_REMOVED = 100  # Putting k facilities back takes k²n steps.
_CELLS_PER_MICROSECOND = 1000


def rebuild_random(domain: Workspace, solution: Assignment, rng: hyflex.Rng) -> None:
    """Remove random facilities, and give each in turn its cheapest vacant location."""
    domain.vacancies.choose_at_random(_ruin_size(domain), rng)
    _recreate(domain, solution, rng)


def rebuild_nearby(domain: Workspace, solution: Assignment, rng: hyflex.Rng) -> None:
    """Remove the facilities around a location, and give each in turn its cheapest vacant one."""
    domain.vacancies.choose_nearby(solution, _ruin_size(domain), rng)
    _recreate(domain, solution, rng)


def uniform_crossover(
    domain: Workspace, solution: Assignment, partner: Assignment, rng: hyflex.Rng
) -> None:
    """Move a random half of the facilities to where the partner has them, as far as is possible."""
    domain.vacancies.choose_at_random((len(solution.locations) + 1) // 2, rng)
    _inherit(domain, solution, partner, rng)


def cohesive_crossover(
    domain: Workspace, solution: Assignment, partner: Assignment, rng: hyflex.Rng
) -> None:
    """As the uniform crossover, for the half of the facilities that is around a location."""
    domain.vacancies.choose_nearby(solution, (len(solution.locations) + 1) // 2, rng)
    _inherit(domain, solution, partner, rng)


@hyflex.compiled
def _ruin_size(domain: Workspace) -> int:
    size = domain.size
    return min(size, 3 + int(domain.intensity_of_mutation * min(size // 2, _MOST_REMOVED)))


@hyflex.compiled(inline=False)
def _recreate(domain: Workspace, solution: Assignment, rng: hyflex.Rng) -> None:
    vacancies, size = domain.vacancies, domain.size
    domain.add_work((vacancies.count**2 + size) * size // _CELLS_PER_MICROSECOND)
    while vacancies.count:
        index = rng.integers(vacancies.count)
        cheapest, least = 0, 0
        for holder in range(vacancies.count):
            location = solution.locations[vacancies.facilities[holder]]
            cost = _placing_cost(vacancies, solution, vacancies.facilities[index], location)
            if holder == 0 or cost < least:
                cheapest, least = holder, cost
        vacancies.settle(solution, index, cheapest)
    solution.refresh()


@hyflex.compiled
def _placing_cost(vacancies: Vacancies, solution: Assignment, facility: int, location: int) -> int:
    """Return what a facility would cost at a location, with those that are settled."""
    flows, distances = solution.entries.flows, solution.entries.distances
    cost = flows[facility, facility] * distances[location, location]
    for index in range(vacancies.count, len(vacancies.facilities)):
        other = vacancies.facilities[index]
        cost += flows[facility, other] * distances[location, solution.locations[other]]
        cost += flows[other, facility] * distances[solution.locations[other], location]
    return cost


@hyflex.compiled(inline=False)
def _inherit(domain: Workspace, solution: Assignment, partner: Assignment, rng: hyflex.Rng) -> None:
    """Settle each facility whose location in the partner is vacant, and the others at random."""
    vacancies = domain.vacancies
    for index in range(vacancies.count - 1, -1, -1):
        wanted = partner.locations[vacancies.facilities[index]]
        for holder in range(vacancies.count):
            if solution.locations[vacancies.facilities[holder]] == wanted:
                vacancies.settle(solution, index, holder)
                break
    while vacancies.count:
        vacancies.settle(solution, 0, rng.integers(vacancies.count))
    solution.refresh()
    domain.add_work(domain.size**2 // _CELLS_PER_MICROSECOND)
