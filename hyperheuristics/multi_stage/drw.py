"""DRW, which won the MISTA 2013 challenge as part of a hybrid."""

from typing import Any, ClassVar

from hyperheuristics.acceptance.thresholds import SMALL_EPSILON, DRWThreshold
from hyperheuristics.common.durations import STAGE_PATIENCE, TAU, THRESHOLD_PATIENCE, Duration
from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.roulette_wheel import RouletteWheel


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
        wheel = RouletteWheel(
            threshold, "1 step", return_after, patience=patience, start_from="best"
        )
        greedy = Dominance(threshold, tau, steps=None, relay=False, start_from="best")
        super().__init__([wheel, greedy], "cycle")
