"""A stage in the manner of the first ones of DRW and MSHH, for methods of your own."""

from hyflex import Problem
from hyperheuristics.common.durations import STAGE_PATIENCE, TAU, Duration, Timer
from hyperheuristics.common.parts import PartSpec
from hyperheuristics.multi_stage.mover import Mover
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import TimedStage
from hyperheuristics.slots import STAGE_BEST


class RouletteWheel(TimedStage):
    """Draws a move by the scores of the last dominance stage, and applies it for a while (Algorithm
    18 of Kheiri 2014).

    Parameters
    ----------
    acceptance
        Which moves are kept.
    tau
        How long each drawn move is applied, again and again.
    return_after
        The duration without a better solution after which the stage goes back to its best.
    adapt_strengths
        Whether a heuristic that fails to improve gets a new random strength.
    """

    def __init__(
        self,
        acceptance: PartSpec = "mshh_threshold",
        tau: Duration = TAU,
        return_after: Duration = None,
        adapt_strengths: bool = True,
        duration: Duration = None,
        patience: Duration = STAGE_PATIENCE,
        start_from: str = "current",
    ) -> None:
        super().__init__(duration, patience, start_from)
        self.mover = Mover(acceptance, adapt_strengths)
        self.tau = Timer("tau", tau, endless=False)
        self.excursion = Timer("return_after", return_after)

    def prepare(self, problem: Problem) -> None:
        self.mover.acceptance.prepare(problem)

    def enter(self, problem: Problem, search: Search) -> None:
        super().enter(problem, search)
        self.mover.start(problem, search)
        self.excursion.restart(problem)

    def step(self, problem: Problem, search: Search) -> None:
        before = search.stage_best
        move = search.moves.draw(problem)
        self.tau.restart(problem)
        while not (self.tau.is_over(problem) or problem.should_stop()):
            self.mover.make(problem, search, move)
        if search.stage_best < before:
            self.excursion.restart(problem)
        elif self.excursion.is_over(problem):
            search.resume_from(problem, STAGE_BEST)
            self.mover.start(problem, search)
            self.excursion.restart(problem)

    def highest_accepted(self) -> float:
        return self.mover.acceptance.highest_accepted()
