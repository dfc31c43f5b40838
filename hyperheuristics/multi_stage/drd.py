"""Dominance-based random descent."""

import math
from typing import Any, ClassVar

from hyflex import Problem
from hyflex.validation import check_integer, check_number
from hyperheuristics.common.parts import MAX_COUNT
from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import Stage
from hyperheuristics.slots import CANDIDATE, CURRENT


class ActiveListStage(Dominance):
    """The greedy stage. It has fewer steps if its very first takes much of the budget."""

    def __init__(self, steps: int) -> None:
        super().__init__("all_moves", "1 step", steps, False, False, start_from="best")
        self.timed = False

    def step(self, problem: Problem, search: Search) -> None:
        before = problem.spent()
        super().step(problem, search)
        if not self.timed:
            self.steps = max(int(self.steps * math.exp(before - problem.spent()) + 0.5), 1)
            self.timed = True


class DescentStage(Stage):
    """Lines 5 to 31 of Algorithm 13: repeats an active heuristic while it improves."""

    def __init__(self, switch_probability: float, update_probability: float) -> None:
        self.switch_probability = switch_probability
        self.update_probability = update_probability
        self.move = 0
        self.needs_update = False

    def enter(self, problem: Problem, search: Search) -> None:
        self.move = search.moves.draw(problem)
        self.needs_update = False

    def step(self, problem: Problem, search: Search) -> None:
        candidate = search.moves.apply_heuristic(problem, self.move, CURRENT)
        if candidate >= search.current:
            draw = problem.rng.random()
            if draw < self.switch_probability:
                self.move = search.moves.draw(problem)
                return
            if draw < self.switch_probability + self.update_probability:
                self.needs_update = True
                return
        problem.copy_solution(CANDIDATE, CURRENT)
        search.moved_to(problem, candidate)

    def finished(self, problem: Problem, search: Search) -> bool:
        return self.needs_update


class DRD(MultiStage):
    """Dominance-based random descent with naive acceptance (Algorithm 13 of Kheiri 2014).

    A greedy stage lists the active heuristics, and a descent repeats one while it improves. A move
    that does not improve is accepted unless one of the two things below happens.

    Parameters
    ----------
    switch_probability
        That the descent then draws another heuristic, the thesis's Ps; from 0 to 1.
    update_probability
        That the greedy stage then runs again, its Pu; from 0 to 1 - Ps.
    greedy_steps
        The most steps of a greedy stage, its A; at least 1.
    """

    search_space: ClassVar[dict[str, Any]] = {
        "switch_probability": {"low": 0, "high": 0.6},
        "update_probability": {"low": 0, "high": 0.4},
        "greedy_steps": {"low": 1, "high": 50, "log": True},
    }

    def __init__(
        self,
        switch_probability: float = 0.5,
        update_probability: float = 0.25,
        greedy_steps: int = 9,
    ) -> None:
        switch = check_number("switch_probability", switch_probability, 0, 1)
        update = check_number("update_probability", update_probability, 0, round(1 - switch, 12))
        greedy = ActiveListStage(check_integer("greedy_steps", greedy_steps, 1, MAX_COUNT))
        super().__init__([greedy, DescentStage(switch, update)], "cycle")
