"""The strategy for strong heuristics: iterated local search, in rounds that double in length."""

import math

import hyflex
from hyflex import Problem
from hyperheuristics.auto.moves import Move
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import BEST, ROUND_START

# A burst lasts this share of the time so far, so that an easy problem is solved at once; but at
# least so many seconds, and at most this share of the budget.
BURST_SHARE, SHORTEST_BURST_SECONDS, LONGEST_BURST = 0.002, 20e-6, 0.001
# How many bursts in a row without a new best call for pairs, end a descent, and call for a restart.
FAILURES_FOR_PAIRS, FAILURES_FOR_HEAT, FAILURES_FOR_RESTART = 4, 15, 300
# The part of a round that anneals, and the factor by which it cools.
HOT_PART, COOLING = 0.85, 5.0
# The heat changes by this factor: up after a round that ends no worse than it began, else down.
FIRST_HEAT, HEAT_FACTOR, MOST_HEAT = 2.0, 1.4, 5.0
# A fall in the current cost mostly undoes a rise, so it counts this little beside a new best.
CURRENT_WEIGHT = 0.03
# The gain of a pair that reaches another local optimum, where a typical gain is 1. New bests are
# too rare late in a run to tell the pairs that move from those that always come back.
MOVING_GAIN = 0.4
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


class Iteration(hyflex.Compiled):
    """Bursts of the moves that gain fastest. Too few of them are made to measure a schedule, so the
    temperature is a multiple, `heat`, of the small steps by which the best cost falls."""

    def __init__(self, problem: Problem, walk: Walk, anneal: bool, pair: bool) -> None:
        self.walk = walk
        self.move = Move(problem, pair)
        self.heat = FIRST_HEAT * anneal
        self.step = Scale(rise=0.05, fall=0.2)
        self.typical_gain = Scale(rise=0.1, fall=0.1)
        self.failures = 0
        self.has_moved = False

    def warmth(self) -> float:
        """Return the temperature at which a round begins."""
        return self.heat * self.step.value

    def iterate(self, problem: Problem, end: float) -> None:
        """Search in rounds until a share of the budget. A restart follows a fruitless one."""
        walk = self.walk
        walk.copy(problem, BEST, ROUND_START)
        self.descend(problem, 0.0, end)
        while problem.spent() < end and not problem.should_stop():
            began, before, best = problem.spent(), walk.current, walk.best
            # The last round takes the rest of the time, rather than leave a stub.
            is_last = began > 0.36 * end
            if is_last and problem.get_cost(ROUND_START) < walk.best:
                walk.go_to(problem, ROUND_START)
            length = end - began if is_last else max(began, 1e-3 * end)
            self.cool(problem, began, HOT_PART * length)
            self.descend(problem, began + length, end)
            is_worse = walk.current > before
            self.heat = (
                self.heat / HEAT_FACTOR if is_worse else min(MOST_HEAT, self.heat * HEAT_FACTOR)
            )
            is_stuck = walk.best == best and self.failures >= FAILURES_FOR_RESTART
            if is_stuck and self.heat > 0 and problem.spent() < 0.36 * end:
                self.restart(problem, end)

    def restart(self, problem: Problem, end: float) -> None:
        self.walk.save_best(problem, ROUND_START)
        self.walk.start(problem)
        self.failures = 0
        self.descend(problem, 0.0, end)

    def cool(self, problem: Problem, began: float, length: float) -> None:
        self.walk.join_the_best_worker(problem)
        while problem.spent() < began + length and not problem.should_stop():
            self.burst(problem, self.warmth() / COOLING ** ((problem.spent() - began) / length))
        self.walk.join_the_best_worker(problem)

    def descend_until(self, problem: Problem, end: float) -> None:
        """Accept nothing worse until a share of the budget."""
        self.descend(problem, end, end)

    def descend(self, problem: Problem, until: float, end: float) -> None:
        """Accept nothing worse until one share of the budget, and on to another while it pays."""
        while problem.spent() < end and not problem.should_stop():
            if problem.spent() >= until and self.failures >= FAILURES_FOR_HEAT:
                return
            self.burst(problem, 0.0)

    @hyflex.compiled(inline=False)
    def burst(self, problem: Problem, temperature: float) -> None:
        """Repeat one move for a short while, and credit it with what that gained."""
        problem.note("temperature", temperature)
        self.move.choose(problem)
        current, best, self.has_moved = self.walk.current, self.walk.best, False
        now = started = problem.elapsed()
        length = max(SHORTEST_BURST_SECONDS, BURST_SHARE * started)
        length = min(length, LONGEST_BURST * started / max(problem.spent(), 1e-9))
        calls = 0
        while calls == 0 or (now - started < length and not problem.should_stop()):
            # The clock costs as much as a cheap move, so it is read after growing batches.
            for _ in range(min(32, 1 + calls // 4)):
                self.try_move(problem, temperature)
                calls += 1
            now = problem.elapsed()
        self.failures = 0 if self.walk.best < best else self.failures + 1
        if self.failures >= FAILURES_FOR_PAIRS:
            self.move.allow_pairs()
        gain = self.relative_gain(current, best)
        if self.has_moved and self.move.is_pair():
            gain += MOVING_GAIN
        self.move.charge(gain, calls, max(now - started, TICK), max(length, TICK), max(now, TICK))

    def try_move(self, problem: Problem, temperature: float) -> None:
        walk = self.walk
        current, best = walk.current, walk.best
        ruinous = RUINOUS_STEPS * self.step.value if self.step.value > 0 else math.inf
        cost = self.move.apply(problem, walk, current + ruinous)
        if walk.offer(problem, cost, temperature):
            self.has_moved |= cost != current
            if cost < best:
                self.step.add(best - cost)

    def relative_gain(self, current: float, best: float) -> float:
        """Return the gain since these costs, damped so that no one stroke of luck rules the run."""
        walk = self.walk
        gain = CURRENT_WEIGHT * (current - walk.current) if walk.current < current else 0.0
        gain += best - walk.best if walk.best < best else 0.0
        if gain == 0:
            return 0.0
        if gain == math.inf:
            return MOST_GAIN
        self.typical_gain.add(gain)
        return min(MOST_GAIN, math.sqrt(gain / self.typical_gain.value))
