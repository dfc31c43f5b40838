"""The step that the scored stages share: apply a move, and judge it."""

from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.acceptance.base import make_acceptance
from hyperheuristics.common.parts import Part, PartSpec
from hyperheuristics.multi_stage.search import Search


class Mover(Part):
    """Applies the search's moves to the current solution, and lets an acceptance judge them."""

    def __init__(self, acceptance: PartSpec, adapt_strengths: bool) -> None:
        self.acceptance = make_acceptance(acceptance)
        self.adapt_strengths = check_flag("adapt_strengths", adapt_strengths)

    def start(self, problem: Problem, search: Search) -> None:
        """Start the acceptance from the current solution, at the search's level."""
        self.acceptance.set_level(search.level)
        self.acceptance.start(problem, search.current)

    def make(self, problem: Problem, search: Search, move: int) -> None:
        """Apply a move once, and keep the result if it is accepted."""
        candidate = search.moves.apply(problem, move, search.current, self.adapt_strengths)
        search.moved_to(problem, self.acceptance.judge(problem, search.current, candidate))
