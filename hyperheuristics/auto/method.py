"""auto: it finds out which kind of search a domain wants, and gives that the budget."""

import math
from typing import Any

import hyflex
from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.auto.annealing import Annealing
from hyperheuristics.auto.iteration import Iteration
from hyperheuristics.auto.starts import Starts
from hyperheuristics.auto.tempering import Tempering
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import BEST, ROUND_START, STAGE_BEST, TRIAL

# Shares of the time: each step of the trial, and the last descent.
TRIAL_STEP, LAST_DESCENT = 0.03, 0.02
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
# With no budget, it plans for this share of a minute, and then for ever longer times.
FIRST_PLAN, PLAN_GROWTH = 0.001, 3.0


class Auto(hyflex.CompiledHyperHeuristic):
    """The default: one long annealing for cheap moves, and iterated local search for strong ones.

    A short trial tells which suits the domain. It has one set of settings for all domains. The two
    switches exist for ablation studies.

    Parameters
    ----------
    anneal
        Whether worse solutions are ever accepted.
    pair
        Whether a perturbation may be followed by a local search before it is judged.
    """

    memory_size = ROUND_START + 1

    def __init__(self, anneal: bool = True, pair: bool = True) -> None:
        self.anneal = check_flag("anneal", anneal)
        self.pair = check_flag("pair", pair)

    def prepare(self, problem: Problem) -> None:
        self.walk = Walk()
        self.iteration = Iteration(problem, self.walk, self.anneal, self.pair)
        self.starts = Starts(self.walk, self.iteration)
        self.annealing = Annealing(problem, self.walk)
        self.tempering = Tempering(problem, self.walk)

    def solve(self, problem: Problem) -> None:
        end = FIRST_PLAN if problem._is_open_ended() else 1.0
        # A heuristic that anneals by itself melts whatever it is given.
        self.starts.begin(problem, end, not self.tempering.is_offered())
        while not problem.should_stop():
            self.search(problem, end)
            end = PLAN_GROWTH * max(end, problem.spent())

    def search(self, problem: Problem, end: float) -> None:
        """Use the time up to a share of the budget."""
        length = end - problem.spent()
        if self.anneal and self.tempering.is_offered():
            self.tempering.cool(problem, end - LAST_DESCENT * length)
        elif self.anneal and self.annealing_wins(problem, TRIAL_STEP * length):
            self.annealing.cool(problem, end - LAST_DESCENT * length)
        else:
            self.iteration.iterate(problem, end)
            return
        self.walk.go_to(problem, BEST)
        self.walk.join_the_best_worker(problem)
        self.iteration.descend_until(problem, end)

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

    def learned(self) -> dict[str, Any]:
        """Return each heuristic's share of the time, alone and in pairs, and the temperature."""
        alone, paired = self.iteration.move.seconds.reshape(2, -1)
        annealed = self.annealing.seconds + self.tempering.seconds
        whole = max(alone.sum() + paired.sum() + annealed.sum(), 1e-9)
        is_annealed = self.annealing.seconds.sum() > whole / 2
        return {
            "alone": (alone + annealed) / whole,
            "paired": paired / whole,
            "annealing": annealed.sum() / whole,
            "temperature": self.annealing.schedule.temperature(0.5)
            if is_annealed
            else self.iteration.warmth(),
        }
