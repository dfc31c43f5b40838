"""One selection with one acceptance, and the published methods of that form."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

from hyflex import InputError, Problem
from hyflex.validation import check_number
from hyperheuristics.acceptance import LateAcceptance, Naive
from hyperheuristics.common.frameworks import make_framework
from hyperheuristics.common.heuristic_sets import SINGLE_PARENT, check_types, heuristics_of
from hyperheuristics.common.parts import Composite, PartSpec
from hyperheuristics.slots import BEST, CURRENT


class SingleStage(Composite):
    """Selects a heuristic, applies it, and accepts or rejects the result (Kheiri 2014, 2.2).

    Parameters
    ----------
    selection
        How the next heuristic is chosen: a name, or a class of your own.
    acceptance
        Which moves are kept: a name, or a class of your own.
    framework
        FA selects among all heuristics. FB follows each mutational one with a hill climber. FC does
        so too, and selects only mutational ones. FD selects and judges the two kinds in turn.
    hill_climber
        The number of the local search that FB and FC use. By default a random one each time.
    types
        The types of heuristic to select from. A crossover's partner is the best solution so far.
    intensity_of_mutation, depth_of_search
        From 0 to 1.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "intensity_of_mutation": {"low": 0, "high": 1},
        "depth_of_search": {"low": 0, "high": 1},
    }

    def __init__(
        self,
        selection: PartSpec = "simple_random",
        acceptance: PartSpec = "improving_or_equal",
        framework: str = "FA",
        hill_climber: int | None = None,
        types: Sequence[str] = SINGLE_PARENT,
        intensity_of_mutation: float = 0.2,
        depth_of_search: float = 0.2,
    ) -> None:
        self.framework = make_framework(framework, selection, acceptance, hill_climber)
        self.types = check_types(types)
        self.intensity = check_number("intensity_of_mutation", intensity_of_mutation, 0, 1)
        self.depth = check_number("depth_of_search", depth_of_search, 0, 1)

    def prepare(self, problem: Problem) -> None:
        heuristics = heuristics_of(problem, self.types)
        if not len(heuristics):
            raise InputError(f"the domain has no heuristic of the types {', '.join(self.types)}")
        self.framework.prepare(problem, heuristics)
        self.keeps_best = self.framework.selection.partner == BEST
        self.memory_size = max(self.slots_needed(), self.framework.selection.partner + 1)

    def solve(self, problem: Problem) -> None:
        problem.intensity_of_mutation = self.intensity
        problem.depth_of_search = self.depth
        current = problem.initialise_solution(CURRENT)
        best = math.inf
        self.framework.start(problem, current, 0)
        while not problem.should_stop():
            if self.keeps_best and current <= best:
                best = current
                problem.copy_solution(CURRENT, BEST)
            current = self.framework.step(problem, current)

    def learned(self) -> dict[str, Any]:
        return self.framework.learned()


class RPNAM(SingleStage):
    """Random permutation with naive acceptance (Kheiri and Özcan 2014).

    Parameters
    ----------
    probability
        Of accepting a worse solution; from 0 to 1.
    """

    search_space: ClassVar[dict[str, Any]] = {"probability": {"low": 1e-6, "high": 1, "log": True}}

    def __init__(self, probability: float = 4e-5) -> None:
        super().__init__("random_permutation", Naive(probability))


class LAHC(SingleStage):
    """Late acceptance hill climbing (Burke and Bykov 2008; Algorithm 1 of Kheiri and Özcan 2014).

    Parameters
    ----------
    length
        A candidate is compared with the solution of this many moves ago; from 1 to 100,000,000.
    accept_no_worse
        Also pass any move that is no worse than the current solution, as in the method's final
        form. False is the printed algorithm.
    """

    search_space: ClassVar[dict[str, Any]] = {"length": {"low": 1, "high": 100_000, "log": True}}

    def __init__(
        self,
        length: int = 1000,
        accept_no_worse: bool = True,
        selection: PartSpec = "simple_random",
    ) -> None:
        super().__init__(selection, LateAcceptance(length, accept_no_worse))


class MCHH(SingleStage):
    """Markov chain selection with naive acceptance (Kheiri and Keedwell 2015).

    Parameters
    ----------
    probability
        Of accepting a worse solution; from 0 to 1. For the frames of a magic square of order n, the
        paper takes 0.1 / n.
    """

    search_space: ClassVar[dict[str, Any]] = {"probability": {"low": 1e-6, "high": 1, "log": True}}

    def __init__(self, probability: float = 4e-5) -> None:
        super().__init__("markov_chain", Naive(probability))
