"""A short trial that tells whether a domain wants annealing or iterated local search."""

import math

import hyflex
from hyflex import Problem
from hyperheuristics.auto.annealing import Annealing
from hyperheuristics.auto.iteration import Iteration
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import BEST, STAGE_BEST, TRIAL

# Measuring takes up to so many more steps, as far as the first descent relied on the cheap moves.
FURTHER_MEASURING = 1.5
# A short annealing does worse than a long one will. So it may trail the other strategy, by this
# part of the cost that it has shed in cooling, as far as that strategy relies on the same moves.
FIRST_HANDICAP, HANDICAP = 3.0, 0.5
# Where the other strategy relies on them less than the first share, annealing must be ahead
# instead. Above the second, it has nothing else.
EVEN_RELIANCE, SAME_MOVES = 0.5, 0.99
# Melting can lose what blind moves never find again, such as a start that breaks no hard rule. So a
# second measuring stays below a temperature of this share of the loss.
SAFE_SHARE = 1e-3


class Trial(hyflex.Compiled):
    """Its *reliance* is the share of the iteration's time that went to the annealing's moves."""

    def __init__(self, walk: Walk, iteration: Iteration, annealing: Annealing) -> None:
        self.walk, self.iteration, self.annealing = walk, iteration, annealing

    def annealing_wins(self, problem: Problem, step: float) -> bool:
        """Try both strategies for a short time, and go to the best solution of the winner."""
        walk, annealing, move = self.walk, self.annealing, self.iteration.move
        if not annealing.find_cheap_moves(problem, move.call_seconds, step):
            return False
        walk.copy(problem, BEST, TRIAL)
        reliance = annealing.share_of(move.seconds)
        if not self.finds_a_schedule(problem, step * (1 + FURTHER_MEASURING * reliance), reliance):
            return False
        # Where the iteration has no other moves, a longer trial would only add chances to err.
        if reliance > SAME_MOVES and walk.best <= problem.get_cost(TRIAL):
            return True
        return self.wins_a_race(problem, step)

    def finds_a_schedule(self, problem: Problem, length: float, reliance: float) -> bool:
        """Measure a cooling that comes near the solution in `TRIAL`, or else go back to that."""
        hottest = math.inf
        for _ in range(1 + (reliance > EVEN_RELIANCE)):
            is_fitted = self.annealing.measure(problem, length, hottest)
            if is_fitted and not self.trails(problem, BEST, TRIAL, FIRST_HANDICAP * reliance):
                return True
            lost = self.walk.best - problem.get_cost(TRIAL)
            if not lost > 0:
                self.walk.go_to(problem, BEST)
                return False
            self.walk.go_to(problem, TRIAL)
            hottest = SAFE_SHARE * lost
        return False

    def wins_a_race(self, problem: Problem, step: float) -> bool:
        """Give a step to a cooling, and one to the iteration from the solution in `TRIAL`."""
        walk, annealing, move = self.walk, self.annealing, self.iteration.move
        annealing.cool(problem, problem.spent() + step)
        walk.copy(problem, BEST, STAGE_BEST)
        walk.go_to(problem, TRIAL)
        self.iteration.iterate(problem, problem.spent() + step)
        handicap = HANDICAP * (annealing.share_of(move.seconds) - EVEN_RELIANCE)
        if self.trails(problem, STAGE_BEST, BEST, handicap):
            return False
        walk.go_to(problem, STAGE_BEST if problem.get_cost(STAGE_BEST) < walk.best else BEST)
        return True

    def trails(self, problem: Problem, annealed: int, iterated: int, handicap: float) -> bool:
        """Tell whether the annealing's solution in one slot is too far behind that in another."""
        allowance = handicap * self.annealing.schedule.excess
        return not problem.get_cost(annealed) <= problem.get_cost(iterated) + allowance
