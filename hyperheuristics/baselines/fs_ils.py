"""Fair-Share Iterated Local Search."""

import math
from typing import Any, ClassVar

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.acceptance.annealing import MeanImprovementMetropolis
from hyperheuristics.baselines.fair_share import FairShare, accept_if_new
from hyperheuristics.common.durations import Stopwatch
from hyperheuristics.common.heuristic_sets import LOCAL_SEARCHES, PERTURBATIONS, heuristics_of
from hyperheuristics.slots import CANDIDATE, CURRENT


class RestartRule(hyflex.Compiled):
    """Calls for a restart when the wait for a better solution is far longer than any that has paid
    off, and enough of the budget is left to match the best. Times are shares of the budget."""

    def __init__(self) -> None:
        self.longest_wait = 1
        self.lowest_cost = math.inf
        self.time_to_record = 0.0
        self.begin(math.inf, 0.0)

    def begin(self, cost: float, spent: float) -> None:
        self.run_best = cost
        self.began = spent
        self.wait = 0

    def is_due(self, cost: float, spent: float) -> bool:
        """Note the current cost after an iteration, and tell whether to restart."""
        if cost >= self.run_best:
            self.wait += 1
            # Past the nominal budget of a run with no limit, there is always time left.
            has_time = spent > 1 or 1 - spent >= self.time_to_record
            return self.wait * min(spent, 1.0) > self.longest_wait and has_time
        self.run_best = cost
        self.longest_wait = max(self.longest_wait, self.wait)
        self.wait = 0
        if cost < self.lowest_cost:
            self.lowest_cost = cost
            self.time_to_record = spent - self.began
        elif cost == self.lowest_cost:
            self.time_to_record = min(self.time_to_record, spent - self.began)
        return False


class FSILS(hyflex.CompiledHyperHeuristic):
    """Fair-Share Iterated Local Search (Adriaensen, Brys and Nowé 2014).

    Perturbs, descends with all local searches, and accepts by a Metropolis rule. Each perturbation
    gets time in proportion to how many of its candidates are accepted.

    Parameters
    ----------
    temperature
        As a multiple of the mean improvement; above 0.
    restart
        Whether to restart a search that has stalled. False is the variant NR-FS-ILS.
    tick
        The seconds that each iteration is charged on top of its duration.
    """

    search_space: ClassVar[dict[str, Any]] = {"temperature": {"low": 0.02, "high": 5, "log": True}}

    def __init__(self, temperature: float = 0.5, restart: bool = True, tick: float = 1e-6) -> None:
        self.acceptance = MeanImprovementMetropolis(temperature)
        self.may_restart = check_flag("restart", restart)
        self.stopwatch = Stopwatch(tick)
        self.restart_rule = RestartRule()
        self.restarts = 0

    def prepare(self, problem: Problem) -> None:
        self.construction = problem.number_of_heuristics  # the option to build a new solution
        self.options = np.append(heuristics_of(problem, PERTURBATIONS), self.construction)
        self.local_searches = heuristics_of(problem, LOCAL_SEARCHES)
        self.shares = FairShare(self.construction + 1)

    def solve(self, problem: Problem) -> None:
        current = self.start(problem)
        while not problem.should_stop():
            option = self.shares.draw(self.options, problem.rng)
            candidate = self.descend(problem, self.perturb(problem, option))
            accepted = accept_if_new(problem, self.acceptance, current, candidate)
            self.shares.charge(option, self.stopwatch.lap(problem), accepted)
            if accepted:
                current = candidate
            if self.may_restart and self.restart_rule.is_due(current, problem.spent()):
                self.restarts += 1
                current = self.start(problem)

    def start(self, problem: Problem) -> float:
        began = problem.spent()
        cost = problem.initialise_solution(CURRENT)
        self.restart_rule.begin(cost, began)
        self.acceptance.start(problem, cost)
        self.shares.clear()
        self.stopwatch.lap(problem)
        return cost

    def perturb(self, problem: Problem, option: int) -> float:
        if option == self.construction:
            return problem.initialise_solution(CANDIDATE)
        return problem.apply_heuristic(option, CURRENT, CANDIDATE, CURRENT)

    def descend(self, problem: Problem, cost: float) -> float:
        """Apply random local searches to the candidate until all have failed in a row."""
        searches = self.local_searches
        active = len(searches)  # those at the front of the array
        while active > 0 and not problem.should_stop():
            drawn = problem.rng.integers(active)
            before, cost = cost, problem.apply_heuristic(searches[drawn], CANDIDATE, CANDIDATE)
            if cost < before:
                active = len(searches)
            else:
                active -= 1
                searches[drawn], searches[active] = searches[active], searches[drawn]
        return cost

    def learned(self) -> dict[str, Any]:
        """Return each heuristic's figures since the last restart, and then construction's."""
        return {
            "accepted": self.shares.accepted,
            "seconds": self.shares.time * self.stopwatch.tick,
            "restarts": self.restarts,
        }
