"""auto: bursts of the moves that gain fastest, under rounds of annealing that double in length."""

import math
from typing import Any

import hyflex
from hyflex import Problem
from hyflex.validation import check_flag
from hyperheuristics.auto.moves import Move
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT

# Shares of the budget: the first descent, and the longest burst.
FIRST_DESCENT, LONGEST_BURST = 0.02, 0.0005
# A burst lasts this share of the time so far, so that an easy problem is solved at once.
BURST_SHARE, SHORTEST_BURST_SECONDS = 0.002, 20e-6
# How many bursts in a row without a new best end a descent, and call for pairs.
PATIENCE = 15
# The part of a round that anneals, and the factor by which it cools.
HOT_PART, COOLING = 0.85, 5.0
# The heat rises after a round that ends no worse than it began, and falls after any other.
HEAT_RISE, HEAT_FALL, MOST_HEAT = 1.5, 1.3, 4.0
# A fall in the current cost mostly undoes a rise, so it counts this little beside a new best.
CURRENT_WEIGHT = 0.03
# The gain of a pair that reaches another local optimum, where a typical gain is 1. New bests are
# too rare late in a run to tell the pairs that move from those that always come back.
MOVING_GAIN = 0.25
# No burst counts as more than this many typical ones.
MOST_GAIN = 10.0
# A perturbation that loses this many small steps is not worth a local search.
RUINOUS_STEPS = 1000.0
# No duration counts as less than this.
TICK = 1e-7


class Scale(hyflex.Compiled):
    """A moving geometric mean. With `fall` above `rise`, it leans to the small numbers."""

    def __init__(self, rise: float, fall: float) -> None:
        self.rise, self.fall = rise, fall
        self.value = 0.0

    def add(self, number: float) -> None:
        if number < math.inf:
            known = self.value if self.value > 0 else number
            self.value = known * (number / known) ** (self.rise if number > known else self.fall)


class Auto(hyflex.CompiledHyperHeuristic):
    """The default: it finds out during the run which heuristics and which temperature pay.

    It has one set of settings for all domains. The two switches exist for ablation studies.

    Parameters
    ----------
    anneal
        Whether worse solutions are ever accepted.
    pair
        Whether a perturbation may be followed by a local search before it is judged.
    """

    memory_size = BEST + 1

    def __init__(self, anneal: bool = True, pair: bool = True) -> None:
        self.heat = float(check_flag("anneal", anneal))
        self.pair = check_flag("pair", pair)
        # The small steps by which the best cost falls. Temperatures are `heat` times this.
        self.step = Scale(rise=0.05, fall=0.2)
        self.typical_gain = Scale(rise=0.1, fall=0.1)
        self.current = self.best = math.inf
        self.failures = 0
        self.has_moved = False

    def prepare(self, problem: Problem) -> None:
        self.move = Move(problem, self.pair)

    def solve(self, problem: Problem) -> None:
        self.current = self.best = problem.initialise_solution(CURRENT)
        problem.copy_solution(CURRENT, BEST)
        self.descend(problem, FIRST_DESCENT)
        while not problem.should_stop():
            began, before = problem.spent(), self.current
            # The last round takes the rest of the budget, rather than leave a stub.
            length = 1 - began if 0.36 < began < 1 else began
            self.anneal(problem, began, HOT_PART * length)
            self.descend(problem, began + length)
            is_worse = self.current > before
            self.heat = self.heat / HEAT_FALL if is_worse else min(MOST_HEAT, self.heat * HEAT_RISE)

    def anneal(self, problem: Problem, began: float, length: float) -> None:
        while problem.spent() < began + length and not problem.should_stop():
            cooled = COOLING ** ((problem.spent() - began) / length)
            self.burst(problem, self.heat * self.step.value / cooled)

    def descend(self, problem: Problem, until: float) -> None:
        """Accept nothing worse, until that share of the budget and for as long as it pays."""
        while not problem.should_stop():
            if problem.spent() >= until and self.failures >= PATIENCE:
                return
            self.burst(problem, 0.0)
            if self.failures >= PATIENCE:
                self.move.allow_pairs()

    def burst(self, problem: Problem, temperature: float) -> None:
        """Repeat one move for a short while, and credit it with what that gained."""
        self.move.choose()
        current, best, self.has_moved = self.current, self.best, False
        now = started = problem.elapsed()
        length = max(SHORTEST_BURST_SECONDS, BURST_SHARE * started)
        length = min(length, LONGEST_BURST * started / max(problem.spent(), 1e-9))
        calls = 0
        while (calls == 0 or now - started < length) and not problem.should_stop():
            # The clock costs as much as a cheap move, so it is read after growing batches.
            for _ in range(min(32, 1 + calls // 4)):
                self.try_move(problem, temperature)
                calls += 1
            now = problem.elapsed()
        self.failures = 0 if self.best < best else self.failures + 1
        gain = self.relative_gain(current, best)
        if self.has_moved and self.move.is_pair():
            gain += MOVING_GAIN
        self.move.charge(gain, max(now - started, TICK), max(length, TICK), max(now, TICK))

    def try_move(self, problem: Problem, temperature: float) -> None:
        """Apply the move, and accept its result by the Metropolis rule."""
        ruinous = RUINOUS_STEPS * self.step.value if self.step.value > 0 else math.inf
        cost = self.move.apply(problem, self.current + ruinous)
        rise = cost - self.current
        if rise > 20 * temperature:
            return
        if rise > 0 and problem.rng.random() >= math.exp(-rise / temperature):
            return
        problem.copy_solution(CANDIDATE, CURRENT)
        self.has_moved |= cost != self.current
        self.current = cost
        if cost < self.best:
            self.step.add(self.best - cost)
            self.best = cost
            problem.copy_solution(CURRENT, BEST)

    def relative_gain(self, current: float, best: float) -> float:
        """Return the gain since these costs, damped so that no one stroke of luck rules the run."""
        gain = CURRENT_WEIGHT * (current - self.current) if self.current < current else 0.0
        gain += best - self.best if self.best < best else 0.0
        if gain == 0:
            return 0.0
        if gain == math.inf:
            return MOST_GAIN
        self.typical_gain.add(gain)
        return min(MOST_GAIN, math.sqrt(gain / self.typical_gain.value))

    def learned(self) -> dict[str, Any]:
        """Return each heuristic's share of the time, alone and in pairs, and the temperature."""
        alone, paired = self.move.seconds.reshape(2, -1) / max(self.move.seconds.sum(), 1e-9)
        return {"alone": alone, "paired": paired, "temperature": self.heat * self.step.value}
