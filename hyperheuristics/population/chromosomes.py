"""MSH's chromosomes: a heuristic with its parameters, and how they are bred."""

import math
from collections.abc import Sequence

from hyflex import Parameter, Problem, Rng
from hyflex.direct import DEFAULT_STRENGTH

Genes = tuple[float, ...]

INTENSITY = Parameter("intensity_of_mutation", 0, 1, DEFAULT_STRENGTH)
DEPTH = Parameter("depth_of_search", 0, 1, DEFAULT_STRENGTH)


class Species:
    """One heuristic's fixed share of the population.

    Attributes
    ----------
    parameters
        What the genes stand for: the named parameters, and then the strengths that matter.
    members
        Pairs of a cost and genes, the best first.
    """

    def __init__(
        self, problem: Problem, heuristic: int, kicks: Sequence[int], size: int, reach: float
    ) -> None:
        self.heuristic, self.kicks, self.size, self.reach = heuristic, kicks, size, reach
        self.named = problem.parameters_of(heuristic)
        self.parameters = list(self.named)
        if any(problem.uses_intensity(each) for each in (heuristic, *kicks)):
            self.parameters.append(INTENSITY)
        if problem.uses_depth(heuristic):
            self.parameters.append(DEPTH)
        self.defaults = tuple(float(each.default) for each in self.parameters)
        self.members: list[tuple[float, Genes]] = []

    def offspring(self, mutation_rate: float, rng: Rng) -> list[Genes]:
        """Return a generation to be judged. The first has the defaults, and random genes."""
        if not self.members:
            drawn = [self.mutate(self.defaults, 1.0, rng) for _ in range(self.size - 1)]
            return [self.defaults, *drawn]
        children = [crossover(self.parent(rng), self.parent(rng)) for _ in range(self.size)]
        return [self.mutate(child, mutation_rate, rng) for child in children]

    def parent(self, rng: Rng) -> Genes:
        return self.members[rng.integers(len(self.members))][1]

    def mutate(self, genes: Genes, rate: float, rng: Rng) -> Genes:
        """Draw each gene anew with the probability `rate`."""
        return tuple(
            draw(parameter, self.reach, rng) if rng.random() < rate else gene
            for parameter, gene in zip(self.parameters, genes, strict=True)
        )

    def admit(self, cost: float, genes: Genes) -> None:
        """Let a child replace the worst member, if it is better."""
        ranked = sorted([*self.members, (cost, genes)], key=lambda member: member[0])
        self.members = ranked[: self.size]

    def strength(self, which: Parameter, genes: Genes) -> float:
        """Return the intensity or the depth that the genes give."""
        return dict(zip(self.parameters, genes, strict=True)).get(which, which.default)


def crossover(first: Genes, second: Genes) -> Genes:
    """Return the first parent with the right half of the second."""
    cut = len(first) // 2
    return first[:cut] + second[cut:]


def draw(parameter: Parameter, reach: float, rng: Rng) -> float:
    """Return a random value in the range.

    A positive range may span orders of magnitude, and its far end may make one call outlast the
    run. So it is drawn on a log scale, within a factor of `reach` from the default.
    """
    low, high = parameter.low, parameter.high
    if low <= 0:
        value = low + rng.random() * (high - low)
    else:
        low, high = max(low, parameter.default / reach), min(high, parameter.default * reach)
        value = low * math.exp(rng.random() * math.log(high / low))
    return float(min(value, high))
