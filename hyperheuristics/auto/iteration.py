"""The strategy for strong heuristics: iterated local search, in rounds that double in length."""

import math

import hyflex
from hyflex import Problem
from hyperheuristics.auto.moves import Move
from hyperheuristics.auto.walk import Walk, fall
from hyperheuristics.slots import BEST, ROUND_START

# A burst lasts this share of the time so far, so that an easy problem is solved at once; but at
# least so many seconds, and at most this share of the budget.
BURST_SHARE, SHORTEST_BURST_SECONDS, LONGEST_BURST = 0.002, 20e-6, 0.001
# So many bursts in a row without a new best are a stall, which ends a descent and allows pairs; and
# so many call for a restart.
STALL, FAILURES_FOR_RESTART = 15, 300
# The part of a round that anneals, and the factor by which it cools.
HOT_PART, COOLING = 0.82, 20.0
# The heat changes by this factor: up after a round that ends no worse than it began, else down.
FIRST_HEAT, HEAT_FACTOR, MOST_HEAT = 5.0, 1.6, 30.0
# A fall in the current cost mostly undoes a rise, so it counts this little beside a new best.
CURRENT_WEIGHT = 0.03
# The gain of a pair that reaches another local optimum, where a typical gain is 1. New bests are
# too rare late in a run to tell the pairs that move from those that always come back.
MOVING_GAIN = 0.8
# No burst counts as more than this many typical ones.
MOST_GAIN = 10.0
# No duration counts as less than this.
TICK = 1e-7


class Scale(hyflex.Compiled):
    """A moving geometric mean. With `down` above `up`, it leans to the small numbers."""

    def __init__(self, up: float, down: float) -> None:
        self.up, self.down = up, down
        self.value = 0.0

    def add(self, number: float) -> None:
        if 0 < number < math.inf:
            known = self.value if self.value > 0 else number
            self.value = known * (number / known) ** (self.up if number > known else self.down)


class Iteration(hyflex.Compiled):
    """Bursts of the moves that gain fastest. Too few of them are made to measure a schedule, so the
    temperature is a multiple, `heat`, of the small steps by which the best cost falls."""

    def __init__(self, problem: Problem, walk: Walk, anneal: bool, pair: bool) -> None:
        self.walk = walk
        self.move = Move(problem, pair)
        self.heat = FIRST_HEAT * anneal
        self.step = Scale(up=0.12, down=0.2)
        self.typical_gain = Scale(up=0.1, down=0.1)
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
            if problem.spent() >= until and self.failures >= STALL:
                return
            self.burst(problem, 0.0)

    @hyflex.compiled(inline=False)
    def burst(self, problem: Problem, temperature: float) -> None:
        """Repeat one move for a short while, and credit it with what that gained."""
        problem.note("temperature", temperature)
        current, best, self.has_moved = self.walk.current, self.walk.best, False
        self.move.choose(problem, current != best)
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
        self.failures = 0 if fall(best, self.walk.best) else self.failures + 1
        if self.failures >= STALL:
            self.move.allow_pairs()
        gain = self.relative_gain(current, best)
        if self.has_moved and self.move.is_pair():
            gain += MOVING_GAIN
        self.move.charge(gain, calls, max(now - started, TICK), max(length, TICK), max(now, TICK))

    def try_move(self, problem: Problem, temperature: float) -> None:
        walk = self.walk
        current, best = walk.current, walk.best
        cost = self.move.apply(problem, walk)
        if walk.offer(problem, cost, temperature):
            self.has_moved |= fall(current, cost) + fall(cost, current) > 0
            self.step.add(fall(best, cost))

    def relative_gain(self, current: float, best: float) -> float:
        """Return the gain since these costs, damped so that no one stroke of luck rules the run."""
        gain = fall(best, self.walk.best) + CURRENT_WEIGHT * fall(current, self.walk.current)
        if gain == 0:
            return 0.0
        if gain == math.inf:
            return MOST_GAIN
        self.typical_gain.add(gain)
        return min(MOST_GAIN, math.sqrt(gain / self.typical_gain.value))
