"""MSHH, the last and strongest method of Kheiri (2014)."""

from collections.abc import Sequence
from typing import Any, ClassVar

from hyflex import Problem
from hyflex.validation import check_choice, check_integer, check_number
from hyperheuristics.acceptance.thresholds import OFFSETS, SMALL_EPSILON, MSHHThreshold
from hyperheuristics.common.durations import (
    STAGE_PATIENCE,
    TAU,
    THRESHOLD_PATIENCE,
    Duration,
    check_duration,
)
from hyperheuristics.common.parts import MAX_COUNT
from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.roulette_wheel import RouletteWheel
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.switching import Switching
from hyperheuristics.slots import STAGE_BEST

STAGE_ONE, STAGE_TWO = 0, 1


class MSHHSwitching(Switching):
    """Algorithm 17. `search.level` is its counter, the position of c among the offsets."""

    def __init__(self, probability: float, threshold: MSHHThreshold, skip_stage_one: bool) -> None:
        self.probability = probability
        self.threshold = threshold
        self.skip_stage_one = skip_stage_one

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        if search.stage < 0:
            return STAGE_TWO if self.skip_stage_one else STAGE_ONE
        after_stage_one = search.stage == STAGE_ONE
        if self.skip_stage_one or (after_stage_one and problem.rng.random() < self.probability):
            self.prepare_stage_two(problem, search)
            return STAGE_TWO
        if after_stage_one:
            search.moves.reset_scores()
        search.resume_from(problem, STAGE_BEST)
        return STAGE_ONE

    def prepare_stage_two(self, problem: Problem, search: Search) -> None:
        """Lines 13 to 22, with the test first, as 4.7.2 describes them."""
        levels = self.threshold.levels
        # If even the widest threshold has not helped, go on from where the search has drifted to.
        if search.improved() or search.level < levels - 1:
            search.resume_from(problem, STAGE_BEST)
        search.level = 0 if search.improved() else (search.level + 1) % levels
        if self.threshold.units_of_slack(search.stage_best, search.level) == 0:
            search.level = problem.rng.integers(levels)


class MSHH(MultiStage):
    """Dominance-based roulette wheel with relay hybridisation and an adaptive threshold (Kheiri
    2014, 4.7).

    Stage one draws heuristics, and pairs of them, by their scores. Stage two tries them all and
    sets the scores. A duration is written as 15ms, 9s, 500steps or 1.5% of the budget.

    Parameters
    ----------
    tau
        How long each chosen heuristic is applied, again and again.
    d
        The duration without a better solution after which stage one sets its threshold anew.
    s1
        The duration without a better solution after which stage one ends.
    s2
        The number of greedy steps in stage two; at least 1.
    stage_two_probability
        That stage two follows stage one, the thesis's P_S2HH; from 0 to 1.
    offsets
        The values of c in the threshold, the thesis's C; each at least 0.
    stages
        "both", or "one" or "two" to run that stage alone.
    relay
        Whether stage two tries all pairs of heuristics too.
    unit
        The cost that counts as 1 in the threshold's equation; above 0.
    small_epsilon
        The threshold's ε for a cost below one unit; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "tau": {"low": 0.0005, "high": 0.5, "log": True, "unit": "%"},
        "d": {"low": 0.1, "high": 20, "log": True, "unit": "%"},
        "s1": {"low": 0.2, "high": 30, "log": True, "unit": "%"},
        "s2": {"low": 1, "high": 15},
        "stage_two_probability": {"low": 0, "high": 1},
    }

    def __init__(
        self,
        tau: Duration = TAU,
        d: Duration = THRESHOLD_PATIENCE,
        s1: Duration = STAGE_PATIENCE,
        s2: int = 5,
        stage_two_probability: float = 0.3,
        offsets: Sequence[float] = OFFSETS,
        stages: str = "both",
        relay: bool = True,
        unit: float = 1.0,
        small_epsilon: float = SMALL_EPSILON,
    ) -> None:
        stages = check_choice("stages", stages, ["both", "one", "two"])
        probability = check_number("stage_two_probability", stage_two_probability, 0, 1)
        renewed = MSHHThreshold(offsets, check_duration("d", d), False, unit, small_epsilon)
        fixed = MSHHThreshold(offsets, None, False, unit, small_epsilon)
        stage_one = RouletteWheel(renewed, tau, patience=check_duration("s1", s1))
        stage_two = Dominance(fixed, tau, check_integer("s2", s2, 1, MAX_COUNT), relay)
        switching = MSHHSwitching(0.0 if stages == "one" else probability, fixed, stages == "two")
        super().__init__([stage_one, stage_two], switching)
