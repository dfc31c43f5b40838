"""The strategy for cheap moves: one cooling over all the time that it is given."""

import math

import numpy as np

import hyflex
from hyflex import Problem
from hyperheuristics.auto.bandit import Bandit
from hyperheuristics.auto.schedule import LEVEL_RATIO, MOST_LEVELS, Schedule
from hyperheuristics.auto.walk import Walk, fall
from hyperheuristics.common.heuristic_sets import PERTURBATIONS, heuristics_of
from hyperheuristics.slots import BEST, CANDIDATE, CURRENT

# Reading the clock and choosing cost as much as several cheap moves, so moves come in batches.
BATCH_SECONDS = 20e-6
# A heuristic is cheap if a trial has room for this many calls of it.
FEWEST_CALLS = 1000
STRENGTHS = (0.0, 0.3)
# About how many levels a measurement takes, and how many a cooling has.
MEASURED_LEVELS, LEVELS = 18, 1000


class Annealing(hyflex.Compiled):
    """Simulated annealing, whose time goes to the moves that keep the solution in motion."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self.walk = walk
        pairs = [
            (heuristic, strength)
            for heuristic in heuristics_of(problem, PERTURBATIONS)
            for strength in STRENGTHS[: 1 + problem.uses_intensity(heuristic)]
            if not problem.is_long(heuristic)
        ]
        self.heuristics = np.array([heuristic for heuristic, _ in pairs], np.int64)
        self.strengths = np.array([strength for _, strength in pairs], float)
        self.batch_sizes = np.ones(len(pairs), np.int64)
        self.cheap = np.zeros(len(pairs), np.int64)
        self.cheap_count = 0
        self.bandit = Bandit(len(pairs))
        self.schedule = Schedule()
        self.seconds = np.zeros(problem.number_of_heuristics)
        # The accepted rises since these were last cleared: their sum and number, and all steps.
        self.risen = 0.0
        self.rises = self.steps = 0

    def find_cheap_moves(self, problem: Problem, call_seconds: np.ndarray, length: float) -> bool:
        """Choose the moves that suit a trial of some length, and tell whether there are any."""
        trial_seconds = length * problem.elapsed() / max(problem.spent(), 1e-9)
        self.cheap_count = 0
        for move in range(len(self.heuristics)):
            if FEWEST_CALLS * call_seconds[self.heuristics[move]] <= trial_seconds:
                self.cheap[self.cheap_count] = move
                self.cheap_count += 1
        return self.cheap_count > 0

    def share_of(self, seconds: np.ndarray) -> float:
        """Return the share of some times, one for each heuristic and perhaps more, that is ours."""
        ours = whole = 0.0
        for move in self.cheap[: self.cheap_count]:
            ours += seconds[self.heuristics[move]] * (self.strengths[move] == STRENGTHS[0])
        for each in seconds:
            whole += each
        return ours / whole

    def measure(self, problem: Problem, length: float, temperature: float) -> bool:
        """Cool quickly from a temperature until nothing moves, and fit the schedule to that."""
        self.schedule.levels = 0
        self.hold(problem, temperature, length / MEASURED_LEVELS)
        # Annealing must find its way back by itself, so what came before the melting is forgotten.
        self.walk.go_to(problem, CURRENT)
        while self.rises and self.schedule.levels < MOST_LEVELS and not problem.should_stop():
            # Where all rises are far below the temperature, nothing is decided, so it skips ahead.
            temperature = min(temperature / LEVEL_RATIO, self.risen / self.rises)
            self.hold(problem, temperature, length / MEASURED_LEVELS)
            if self.rises:
                activity = self.risen / temperature / self.steps
                self.schedule.add(temperature, self.walk.current, activity)
        return self.schedule.fit(self.walk.current)

    def cool(self, problem: Problem, until: float) -> None:
        """Follow the schedule until that share of the budget."""
        began = problem.spent()
        while problem.spent() < until and not problem.should_stop():
            share = (problem.spent() - began) / (until - began)
            temperature = self.schedule.temperature(share)
            self.hold(problem, temperature, (until - began) / LEVELS)

    @hyflex.compiled(inline=False)
    def hold(self, problem: Problem, temperature: float, length: float) -> None:
        """Stay at one temperature for a share of the budget."""
        problem.note("temperature", temperature)
        self.risen, self.rises, self.steps = 0.0, 0, 0
        until, now = problem.spent() + length, problem.elapsed()
        while (self.steps == 0 or problem.spent() < until) and not problem.should_stop():
            move = self.bandit.choose(self.cheap[: self.cheap_count])
            risen, started = self.risen, now
            fallen = self.batch(problem, move, temperature)
            now = problem.elapsed()
            seconds = max(now - started, 1e-7)
            self.seconds[self.heuristics[move]] += seconds
            fitting = int(self.batch_sizes[move] * BATCH_SECONDS / seconds)
            self.batch_sizes[move] = max(1, min(fitting, 2 * self.batch_sizes[move]))
            motion = min((self.risen - risen + fallen) / max(temperature, 1e-300), 1e3)
            self.bandit.charge(move, motion, seconds, seconds, max(now, 1e-7))

    @hyflex.compiled(inline=False)
    def batch(self, problem: Problem, move: int, temperature: float) -> float:
        """Offer one move several times, and return the sum of its falls."""
        problem.intensity_of_mutation = self.strengths[move]
        heuristic, walk, fallen = self.heuristics[move], self.walk, 0.0
        for _ in range(self.batch_sizes[move]):
            before = walk.current
            cost = problem.apply_heuristic(heuristic, CURRENT, CANDIDATE, BEST)
            if walk.offer(problem, cost, temperature) and abs(cost - before) < math.inf:
                rise = fall(cost, before)
                self.risen += rise
                self.rises += rise > 0
                fallen += fall(before, cost)
        self.steps += self.batch_sizes[move]
        return fallen
