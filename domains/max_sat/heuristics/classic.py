"""HyFlex's heuristics for maximum satisfiability (Hyde, Ochoa, Curtois and Vázquez-Rodríguez)."""

import numpy as np

from domains.max_sat.solution import Assignment
from domains.max_sat.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import mutation_count, trial_count

_NOVELTY_NOISE = 0.7
_HUGE = 2**63 - 1


def gsat(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Flip the variable that gives the lowest cost, with random ties, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            tied = _best_variables(self, solution)
            solution.flip(tied[rng.integers(len(tied))])


def hsat(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Flip the variable that gives the lowest cost, with ties to the oldest, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            tied = _best_variables(self, solution)
            oldest = tied[0]
            for variable in tied:
                if solution.flipped_at[variable] < solution.flipped_at[oldest]:
                    oldest = variable
            solution.flip(oldest)


def walksat(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """In a broken clause, flip the variable that breaks the fewest clauses, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            members = solution.draw_broken(rng)
            chosen, least, ties = members[0], _HUGE, 0
            for variable in members:
                breaks = solution.breaks[variable]
                if breaks <= least:
                    ties = ties + 1 if breaks == least else 1
                    least = breaks
                    chosen = variable if rng.integers(ties) == 0 else chosen
            solution.flip(chosen)


def flip_in_broken(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Flip a random variable of a broken clause, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            members = solution.draw_broken(rng)
            solution.flip(members[rng.integers(len(members))])


def flip_random(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Flip a random variable, 1 to 5 times."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            solution.flip(rng.integers(len(solution.values)))


def novelty(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """In a broken clause, flip the best variable, or often the next best if it is the youngest."""
    for _ in range(mutation_count(self.intensity_of_mutation)):
        if solution.broken.clauses.count:
            members = solution.draw_broken(rng)
            best = runner_up = members[0]
            least = second_least = np.inf
            latest = solution.flipped_at[best]
            for variable in members:
                latest = max(latest, solution.flipped_at[variable])
                # The fraction breaks ties.
                rise = solution.rise(variable) + rng.random()
                if rise < least:
                    runner_up, second_least, best, least = best, least, variable, rise
                elif rise < second_least:
                    runner_up, second_least = variable, rise
            is_barred = solution.flipped_at[best] == latest and rng.random() < _NOVELTY_NOISE
            solution.flip(runner_up if is_barred else best)


def reinitialise(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Give 20% to 80% of the variables a random value."""
    if solution.broken.clauses.count == 0:
        return
    intensity = self.intensity_of_mutation
    fifths = 1 + (intensity > 0.25) + (intensity > 0.49) + (intensity > 0.75)
    count = fifths * len(solution.values) // 5
    self.meter.start()
    for turn in range(count):
        variable = self.deck.deal(turn, rng)
        if rng.integers(2):
            solution.flip(variable)
            self.meter.add(1)
        if self.meter.is_late(self):
            break
    self.meter.report(self)


def climb_in_broken(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Try 10 to 20 variables of broken clauses, and flip those that do not raise the cost."""
    for _ in range(trial_count(self.depth_of_search)):
        if solution.broken.clauses.count:
            members = solution.draw_broken(rng)
            variable = members[rng.integers(len(members))]
            if solution.rise(variable) <= 0:
                solution.flip(variable)


def climb_random(self: Workspace, solution: Assignment, rng: Rng) -> None:
    """Try 10 to 20 random variables, and flip those that do not raise the cost."""
    for _ in range(trial_count(self.depth_of_search)):
        variable = rng.integers(len(solution.values))
        if solution.broken.clauses.count and solution.rise(variable) <= 0:
            solution.flip(variable)


def two_point_crossover(
    self: Workspace, solution: Assignment, partner: Assignment, rng: Rng
) -> None:
    """Take the partner's values between two random variables."""
    one, other = rng.integers(len(solution.values)), rng.integers(len(solution.values))
    _inherit(self, solution, partner, min(one, other), max(one, other))


def one_point_crossover(
    self: Workspace, solution: Assignment, partner: Assignment, rng: Rng
) -> None:
    """Take the partner's values from a random variable on."""
    _inherit(self, solution, partner, rng.integers(len(solution.values)), len(solution.values))


@compiled
def _best_variables(domain: Workspace, solution: Assignment) -> np.ndarray:
    """Return the variables whose flip gives the lowest cost."""
    breaks, makes, tied = solution.breaks, solution.makes, domain.tied
    # Arithmetic in the scores' own width lets the processor compare more of them at once.
    narrow = breaks.dtype.type
    least = narrow(breaks[0] - makes[0])
    for variable in range(len(tied)):
        least = min(least, narrow(breaks[variable] - makes[variable]))
    count = 0
    for variable in range(len(tied)):
        tied[np.uint64(count)] = variable
        count += breaks[variable] - makes[variable] == least
    domain.add_work(len(tied) / 2000)
    return tied[:count]


@compiled
def _inherit(
    domain: Workspace, solution: Assignment, partner: Assignment, start: int, stop: int
) -> None:
    domain.meter.start()
    for variable in range(start, stop):
        if solution.values[variable] != partner.values[variable]:
            solution.flip(variable)
            domain.meter.add(1)
            if domain.meter.is_late(domain):
                break
    # Ages come along with the values.
    lead = solution.clock - partner.clock
    flipped_at = arrays.edit(solution.flipped_at, start, stop)
    for offset in range(stop - start):
        flipped_at[offset] = partner.flipped_at[start + offset] + lead
    domain.add_work((stop - start) / 1000)
    domain.meter.report(domain)
