"""The greedy-gradient hyper-heuristic."""

from hyflex import Problem
from hyperheuristics.acceptance.base import make_acceptance
from hyperheuristics.common.means import gain
from hyperheuristics.common.parts import PartSpec
from hyperheuristics.common.sampling import highest
from hyperheuristics.multi_stage.framework import MultiStage
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import Stage
from hyperheuristics.selection.greedy import all_zero, measure_gains
from hyperheuristics.slots import BEST, CURRENT


class GreedyStage(Stage):
    """Tries every heuristic on the current solution, and scores it by its gain."""

    def step(self, problem: Problem, search: Search) -> None:
        measure_gains(problem, search.moves.singles, search.current, search.moves.scores, BEST)


class GradientStage(Stage):
    """Applies the heuristic of highest score and scores it again, until all scores are zero."""

    def __init__(self, acceptance: PartSpec) -> None:
        self.acceptance = make_acceptance(acceptance)
        self.started = False

    def prepare(self, problem: Problem) -> None:
        self.acceptance.prepare(problem)

    def enter(self, problem: Problem, search: Search) -> None:
        # The stages alternate every few steps, so one acceptance spans them all.
        if not self.started:
            self.acceptance.start(problem, search.current)
            self.started = True

    def step(self, problem: Problem, search: Search) -> None:
        moves, current = search.moves, search.current
        heuristic = highest(moves.scores, moves.singles, problem.rng)
        candidate = moves.apply_heuristic(problem, heuristic, CURRENT)
        moves.scores[heuristic] = max(gain(current, candidate), 0.0)
        search.moved_to(problem, self.acceptance.judge(problem, current, candidate))

    def finished(self, problem: Problem, search: Search) -> bool:
        return all_zero(search.moves.scores)


class GGHH(MultiStage):
    """Greedy-gradient selection with simulated annealing (Kheiri 2014, 4.2).

    Parameters
    ----------
    acceptance
        Which moves are kept.
    """

    def __init__(self, acceptance: PartSpec = "simulated_annealing") -> None:
        super().__init__([GreedyStage(), GradientStage(acceptance)], "cycle")
