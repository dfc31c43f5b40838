"""The step that the scored stages share: apply a move, and judge it."""

from typing import Any

from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.acceptance.base import make_acceptance
from hyperheuristics.common.parts import Part, PartSpec
from hyperheuristics.multi_stage.search import Search


class Mover(Part):
    """Applies the search's moves to the current solution, and lets an acceptance judge them."""

    def __init__(self, acceptance: PartSpec, adapt_strengths: bool) -> None:
        self.acceptance: Any = make_acceptance(acceptance)
        self.adapt_strengths = check_flag("adapt_strengths", adapt_strengths)

    def start(self, problem: Problem, search: Search) -> None:
        """Start the acceptance from the current solution, at the search's level."""
        self.start_at(problem, search.current, search.level)

    def start_at(self, problem: Problem, cost: float, level: int) -> None:
        """Start the acceptance from any cost."""
        self.acceptance.set_level(level)
        self.acceptance.start(problem, cost)

    def make(self, problem: Problem, search: Search, move: int) -> None:
        """Apply a move once, and keep the result if it is accepted."""
        candidate = search.moves.apply(problem, move, search.current, self.adapt_strengths)
        search.moved_to(problem, self.acceptance.judge(problem, search.current, candidate))
