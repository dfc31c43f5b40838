"""HySST, an entrant of the Third International Timetabling Competition."""

from collections.abc import Sequence
from typing import Any, ClassVar

from hyflex import Problem
from hyperheuristics.acceptance.thresholds import EPSILONS, HySSTThreshold
from hyperheuristics.common.durations import Duration, check_duration
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, PERTURBATIONS
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.select_accept import SelectAccept
from hyperheuristics.multi_stage.switching import Switching
from hyperheuristics.slots import CURRENT, ROUND_START

DIVERSIFY, INTENSIFY = 0, 1


class HySSTSwitching(Switching):
    """The outer loop of Algorithm 15. A round is stage A, and then stage B if A did not improve."""

    memory_size = ROUND_START + 1

    def __init__(self, levels: int) -> None:
        self.levels = levels

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        if search.stage == DIVERSIFY and not search.improved():
            return INTENSIFY
        if search.stage == INTENSIFY and search.stage_best >= problem.get_cost(ROUND_START):
            search.level = (search.level + 1) % self.levels
            if search.level == 0:
                search.resume_from(problem, ROUND_START)
        problem.copy_solution(CURRENT, ROUND_START)
        return DIVERSIFY


class HySST(MultiStage):
    """Mutations under an adaptive threshold, and hill climbing when they fail (Algorithm 15 of
    Kheiri 2014).

    A duration is written as 15ms, 9s, 500steps or 1.5% of the budget.

    Parameters
    ----------
    epsilons
        The threshold's ε at each level; each at least 0.
    mutation_duration
        How long stage A lasts.
    climbing_duration
        How long stage B lasts.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "mutation_duration": {"low": 0.05, "high": 10, "log": True, "unit": "%"},
        "climbing_duration": {"low": 0.01, "high": 5, "log": True, "unit": "%"},
    }

    def __init__(
        self,
        epsilons: Sequence[float] = EPSILONS,
        mutation_duration: Duration = "1%",
        climbing_duration: Duration = "0.25%",
    ) -> None:
        threshold = HySSTThreshold(epsilons, patience=None)
        diversify = SelectAccept(
            acceptance=threshold,
            types=PERTURBATIONS,
            duration=check_duration("mutation_duration", mutation_duration, endless=False),
            patience=None,
        )
        intensify = SelectAccept(
            acceptance="all_moves",
            types=LOCAL_SEARCHES,
            duration=check_duration("climbing_duration", climbing_duration, endless=False),
            patience=None,
        )
        super().__init__([diversify, intensify], HySSTSwitching(threshold.levels))
