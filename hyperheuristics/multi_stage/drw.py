"""DRW, which won the MISTA 2013 challenge as part of a hybrid."""

from typing import Any, ClassVar

from hyflex import Problem
from hyperheuristics.acceptance.thresholds import SMALL_EPSILON, DRWThreshold
from hyperheuristics.common.durations import (
    STAGE_PATIENCE,
    TAU,
    THRESHOLD_PATIENCE,
    Duration,
    Timer,
)
from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.mover import Mover
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import Stage
from hyperheuristics.slots import BEST


class WheelStage(Stage):
    """Lines 5 to 23 of Algorithm 16. Its threshold and its timers follow the run's best solution,
    however much worse the greedy stage's result is."""

    def __init__(self, threshold: DRWThreshold, return_after: Duration, patience: Duration) -> None:
        self.mover = Mover(threshold, adapt_strengths=True)
        self.excursion = Timer("return_after", return_after)
        self.patience = Timer("patience", patience)
        self.has_run = False

    def enter(self, problem: Problem, search: Search) -> None:
        if not self.has_run:  # Later, ε is the one that the greedy stage drew.
            self.mover.start(problem, search)
        self.has_run = True
        self.restart_timers(problem)

    def step(self, problem: Problem, search: Search) -> None:
        before = search.best
        self.mover.make(problem, search, search.moves.draw(problem))  # lines 5 to 18
        if search.best < before:
            self.restart_timers(problem)
        elif self.excursion.is_over(problem):  # lines 19 to 22
            search.resume_from(problem, BEST)
            self.mover.start(problem, search)
            self.excursion.restart(problem)

    def restart_timers(self, problem: Problem) -> None:
        self.excursion.restart(problem)
        self.patience.restart(problem)

    def finished(self, problem: Problem, search: Search) -> bool:
        return self.patience.is_over(problem)  # line 23

    def highest_accepted(self) -> float:
        return self.mover.acceptance.highest_accepted()


class DRW(MultiStage):
    """Dominance-based roulette wheel with an adaptive threshold (Algorithm 16 of Kheiri 2014).

    A roulette wheel draws the heuristics. When it stalls, a greedy stage scores them anew. A
    duration is written as 15ms, 9s, 500steps or 1.5% of the budget.

    Parameters
    ----------
    return_after
        The duration without a new best after which the search returns to the best solution and
        draws a new threshold, the thesis's timeLimit2.
    patience
        The duration without a new best after which the greedy stage runs, its timeLimit3.
    tau
        How long the greedy stage tries each heuristic in each step.
    unit
        The cost that counts as 1 in the threshold's equation; above 0.
    small_epsilon
        The threshold's ε for a cost below one unit; at least 0.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "return_after": {"low": 0.1, "high": 20, "log": True, "unit": "%"},
        "patience": {"low": 0.2, "high": 30, "log": True, "unit": "%"},
        "tau": {"low": 0.0005, "high": 0.5, "log": True, "unit": "%"},
    }

    def __init__(
        self,
        return_after: Duration = THRESHOLD_PATIENCE,
        patience: Duration = STAGE_PATIENCE,
        tau: Duration = TAU,
        unit: float = 1.0,
        small_epsilon: float = SMALL_EPSILON,
    ) -> None:
        threshold = DRWThreshold(None, unit, small_epsilon)
        greedy = Dominance(threshold, tau, steps=None, relay=False, start_from="best")  # 24 and 25
        super().__init__([WheelStage(threshold, return_after, patience), greedy], "cycle")
        self.share_acceptance(threshold)
