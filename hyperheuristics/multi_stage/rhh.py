"""The Robinhood hyper-heuristic."""

from typing import Any, ClassVar

from hyflex import Problem
from hyflex.validation import check_integer, check_number
from hyperheuristics.acceptance import Acceptance
from hyperheuristics.common.parts import MAX_COUNT
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.round_robin import RoundRobin
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.switching import Switching


class RisingRate(Acceptance):
    """Level 0 is only improving, and level 1 improving or equal. Each further level adds delta to
    the probability of accepting a worse solution."""

    def __init__(self, delta: float) -> None:
        self.delta = delta
        self.level = 0

    def set_level(self, level: int) -> None:
        self.level = level

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        if candidate <= current:
            return candidate < current or self.level > 0
        return self.level > 1 and problem.rng.random() < self.delta * (self.level - 1)


class RHHSwitching(Switching):
    """Loosens the acceptance after a stage that is stuck, and tightens it after any other."""

    def next_stage(self, problem: Problem, search: Search, stages: int) -> int:
        if search.stage < 0 or search.current < search.stage_start:
            search.level = 0
        elif search.current == search.stage_start:
            search.level += 1
        else:
            search.level -= 1
        return 0


class RHH(MultiStage):
    """Robinhood: equal time for each heuristic, under an adaptive acceptance (Algorithm 14 of
    Kheiri 2014).

    Parameters
    ----------
    rounds
        The number of stages that the budget is split into, the thesis's k; at least 1.
    delta
        The step by which the rate of accepting worse solutions changes; from 0 to 1.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "rounds": {"low": 10, "high": 2000, "log": True},
        "delta": {"low": 0.001, "high": 0.3, "log": True},
    }

    def __init__(self, rounds: int = 200, delta: float = 0.01) -> None:
        duration = f"{100 / check_integer('rounds', rounds, 1, MAX_COUNT)}%"
        acceptance = RisingRate(check_number("delta", delta, 0, 1))
        super().__init__([RoundRobin(acceptance, duration)], RHHSwitching())
