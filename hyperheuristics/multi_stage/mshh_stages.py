"""The two stages of MSHH. Line numbers are those of Kheiri and Özcan (2016)."""

from hyflex import Problem
from hyperheuristics.acceptance.thresholds import MSHHThreshold
from hyperheuristics.common.durations import Duration, Timer
from hyperheuristics.multi_stage.dominance import Dominance
from hyperheuristics.multi_stage.mover import Mover
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import TimedStage
from hyperheuristics.slots import STAGE_BEST


class StageOne(TimedStage):
    """S1HH: Algorithm 3 of the journal version, and Algorithm 18 of the thesis."""

    def __init__(
        self, threshold: MSHHThreshold, tau: Duration, d: Duration, s1: Duration, is_journal: bool
    ) -> None:
        super().__init__(None, None, "current")
        self.mover = Mover(threshold, adapt_strengths=True)
        self.tau = Timer("tau", tau, endless=False)
        self.d = Timer("d", d)
        self.patience = Timer("s1", s1)
        self.is_journal = is_journal
        self.has_run = False

    def enter(self, problem: Problem, search: Search) -> None:
        super().enter(problem, search)
        if self.is_journal and self.has_run:
            # There, ε and the time of the last improvement outlive a stage.
            self.mover.acceptance.measure_from(problem, search.stage_best)
        else:
            self.update_epsilon(problem, search)
        self.has_run = True

    def step(self, problem: Problem, search: Search) -> None:
        move = search.moves.draw(problem)  # line 3
        if self.d.is_over(problem):  # lines 4 to 8
            if self.is_journal:
                search.resume_from(problem, STAGE_BEST)
            self.update_epsilon(problem, search)
        self.tau.restart(problem)
        while not (self.tau.is_over(problem) or problem.should_stop()):  # lines 9 to 21
            before = search.stage_best
            self.mover.make(problem, search, move)
            if search.stage_best < before:
                self.d.restart(problem)

    def update_epsilon(self, problem: Problem, search: Search) -> None:
        self.mover.start_at(problem, search.stage_best, search.level)
        self.d.restart(problem)

    def highest_accepted(self) -> float:
        return self.mover.acceptance.highest_accepted()


class StageTwo(Dominance):
    """S2HH: Algorithm 4 of the journal version, and Algorithm 19 of the thesis.

    Each greedy step starts its own best, so the stage may end on a worse solution than it was
    given. It leaves the last step's result as the current solution.
    """

    def __init__(
        self, threshold: MSHHThreshold, tau: Duration, s2: int, relay: bool, is_journal: bool
    ) -> None:
        super().__init__(threshold, tau, s2, relay)
        self.is_journal = is_journal

    def step(self, problem: Problem, search: Search) -> None:
        search.restart_stage_best(problem)  # line 2
        if self.is_journal:
            self.mover.start(problem, search)  # line 3
        else:  # The thesis sets ε once, as the stage begins.
            self.mover.acceptance.measure_from(problem, search.stage_best)
        super().step(problem, search)  # lines 4 to 14

    def leave(self, problem: Problem, search: Search) -> None:
        """Stay at the last step, and not at the best of all steps."""
