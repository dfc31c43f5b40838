"""The greedy stage of DRD, DRW and MSHH, which finds out which moves are worth using."""

import math

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.arrays import fill
from hyflex.validation import check_flag, check_integer
from hyperheuristics.common.durations import TAU, Duration, Timer
from hyperheuristics.common.parts import MAX_COUNT, PartSpec
from hyperheuristics.multi_stage.mover import Mover
from hyperheuristics.multi_stage.moves import Moves
from hyperheuristics.multi_stage.search import Search
from hyperheuristics.multi_stage.stage import Stage, check_start
from hyperheuristics.slots import CURRENT, FRONT_BEST, STEP_INPUT, TRIAL


class ParetoFront(hyflex.Compiled):
    """Scores moves by their points on the front of steps against cost.

    A step's lowest cost is on the front if no earlier step got as low. Each move that reached it
    scores one.
    """

    def __init__(self) -> None:
        self.steps = 0
        self.lowest = math.inf

    def add(self, costs: np.ndarray, moves: np.ndarray, scores: np.ndarray) -> bool:
        """Score a step in which move m reached costs[m]. Tell whether it is on the front."""
        lowest = math.inf
        for move in moves:
            lowest = min(lowest, costs[move])
        self.steps += 1
        if self.steps == 1:
            fill(scores, 0.0)
        elif lowest >= self.lowest:
            return False
        self.lowest = lowest
        for move in moves:
            scores[move] += costs[move] == lowest
        return True


class Dominance(Stage):
    """Tries every move from the same solution, goes on from the best result, and scores the moves
    that no quicker one has matched (Algorithm 19 of Kheiri 2014).

    The best solution that it produces becomes the current one.

    Parameters
    ----------
    acceptance
        Which moves are kept while one is being tried.
    tau
        How long each move is tried in each step.
    steps
        The number of greedy steps; at least 1. With null, one for each heuristic.
    relay
        Whether to try all pairs of heuristics too.
    adapt_strengths
        Whether a heuristic that fails to improve gets a new random strength.
    start_from
        The solution that it starts from: "current", "best", or the previous stage's "stage_best".
    """

    memory_size = FRONT_BEST + 1

    def __init__(
        self,
        acceptance: PartSpec = "mshh_threshold",
        tau: Duration = TAU,
        steps: int | None = 5,
        relay: bool = True,
        adapt_strengths: bool = True,
        start_from: str = "current",
    ) -> None:
        self.mover = Mover(acceptance, adapt_strengths)
        self.tau = Timer("tau", tau, endless=False)
        self.steps = 0 if steps is None else check_integer("steps", steps, 1, MAX_COUNT)
        self.relay = check_flag("relay", relay)
        self.start_slot = check_start(start_from)
        self.front = ParetoFront()

    def prepare(self, problem: Problem) -> None:
        self.mover.acceptance.prepare(problem)
        moves = Moves(problem, self.relay)
        self.moves = moves.all
        self.costs = np.zeros(len(moves.scores))
        self.steps = self.steps or len(moves.singles)
        self.step_best = math.inf

    def enter(self, problem: Problem, search: Search) -> None:
        self.mover.start(problem, search)
        self.front.steps = 0

    def step(self, problem: Problem, search: Search) -> None:
        problem.copy_solution(CURRENT, STEP_INPUT)
        self.step_best = math.inf
        for move in self.moves:
            search.resume_from(problem, STEP_INPUT)
            self.costs[move] = self.try_move(problem, search, move)
        if problem.should_stop():  # a step that was cut short must not set the scores
            return
        search.resume_from(problem, TRIAL if self.step_best < math.inf else STEP_INPUT)
        if self.front.add(self.costs, self.moves, search.moves.scores):
            problem.copy_solution(CURRENT, FRONT_BEST)

    def try_move(self, problem: Problem, search: Search, move: int) -> float:
        """Return the lowest cost, other than the input's, that a move reaches in its time."""
        unchanged, lowest = search.current, math.inf
        self.tau.restart(problem)
        while not (self.tau.is_over(problem) or problem.should_stop()):
            self.mover.make(problem, search, move)
            if search.current != unchanged and search.current < lowest:
                lowest = search.current
                if lowest < self.step_best:
                    self.step_best = lowest
                    problem.copy_solution(CURRENT, TRIAL)
        return lowest

    def finished(self, problem: Problem, search: Search) -> bool:
        return self.front.steps >= self.steps

    def leave(self, problem: Problem, search: Search) -> None:
        if self.front.steps > 0:
            search.resume_from(problem, FRONT_BEST)

    def highest_accepted(self) -> float:
        return self.mover.acceptance.highest_accepted()
