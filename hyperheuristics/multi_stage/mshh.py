"""MSHH, the last and strongest method of Kheiri (2014), and its journal version."""

import math
from collections.abc import Sequence
from typing import Any, ClassVar

from hyflex import Problem
from hyflex.validation import check_choice, check_integer, check_number
from hyperheuristics.acceptance.thresholds import OFFSETS, SMALL_EPSILON, MSHHThreshold
from hyperheuristics.common.durations import STAGE_PATIENCE, TAU, THRESHOLD_PATIENCE, Duration
from hyperheuristics.common.parts import MAX_COUNT
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.mshh_stages import StageOne, StageTwo
from hyperheuristics.slots import STAGE_BEST

STAGE_ONE, STAGE_TWO = 0, 1


class MSHH(MultiStage):
    """Dominance-based roulette wheel with relay hybridisation and an adaptive threshold (Kheiri
    2014, 4.7; Kheiri and Özcan 2016).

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
    variant
        "thesis" follows Algorithms 17 to 19 of Kheiri (2014), and "journal" Algorithms 2 to 4 of
        Kheiri and Özcan (2016).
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
        variant: str = "thesis",
    ) -> None:
        stages = check_choice("stages", stages, ["both", "one", "two"])
        probability = check_number("stage_two_probability", stage_two_probability, 0, 1)
        self.stage_two_probability = {"both": probability, "one": 0.0, "two": 1.0}[stages]
        self.has_stage_one = stages != "two"
        self.is_journal = check_choice("variant", variant, ["thesis", "journal"]) == "journal"
        self.threshold = MSHHThreshold(offsets, None, False, unit, small_epsilon)
        s2 = check_integer("s2", s2, 1, MAX_COUNT)
        stage_one = StageOne(self.threshold, tau, d, s1, self.is_journal)
        super().__init__([stage_one, StageTwo(self.threshold, tau, s2, relay, self.is_journal)])
        self.share_acceptance(self.threshold)
        self.last_counter = self.threshold.levels - 1
        self.input_of_stage_two = math.inf

    def solve(self, problem: Problem) -> None:
        """Algorithm 2 of the journal version, whose lines these are. `search.level` is its counter.

        It is Algorithm 17 of the thesis too, where `is_journal` does not say otherwise.
        """
        search = self.search
        search.start(problem)  # lines 5 to 7
        self.input_of_stage_two = search.current
        while not problem.should_stop():
            if self.has_stage_one:
                self.run_stage(problem, STAGE_ONE)  # lines 9 to 11
            if problem.should_stop():
                break
            if self.is_journal and search.level == self.last_counter:  # lines 12 to 14
                search.restart_stage_best(problem)
                search.level = 0
            if problem.rng.random() < self.stage_two_probability:  # line 15
                self.prepare_stage_two(problem)  # lines 16 to 22
                self.run_stage(problem, STAGE_TWO)  # lines 23 to 27
                self.input_of_stage_two = search.current  # line 25
            else:  # line 30
                search.moves.reset_scores()
                self.threshold.set_level(search.level)
                self.threshold.start(problem, search.stage_best)
            search.resume_from(problem, STAGE_BEST)  # line 32

    def prepare_stage_two(self, problem: Problem) -> None:
        """Choose stage two's input, and widen the threshold unless the search has improved."""
        search = self.search
        if self.is_journal:
            has_improved = search.stage_best < self.input_of_stage_two
        else:
            # Algorithm 17 overwrites the value that it tests. This is the rule of its text, 4.7.2.
            has_improved = search.improved()
            if not has_improved and search.level == self.last_counter:
                search.restart_stage_best(problem)
        search.resume_from(problem, STAGE_BEST)
        search.level = 0 if has_improved else (search.level + 1) % self.threshold.levels
        if self.threshold.units_of_slack(search.current, search.level) == 0:
            search.level = problem.rng.integers(self.threshold.levels)
