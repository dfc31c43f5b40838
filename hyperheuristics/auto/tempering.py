"""The strategy for heuristics that anneal by themselves, and only want their temperature set."""

import math

import numpy as np

import hyflex
from hyflex import Problem
from hyflex.heuristics import DEFAULT_STRENGTH
from hyflex.kit import TEMPERATURE
from hyperheuristics.auto.walk import Walk
from hyperheuristics.slots import CURRENT

# At exactly 0 such a heuristic is left to choose for itself.
COLDEST = 1e-9
# In this first part of a cooling the state is still warming up, so its cost says nothing.
MELTING = 0.15
# The state has frozen if the temperature falls this far without a lower cost. No cooling begins in
# this last part of the time.
FROZEN_AFTER, LAST_START = 0.25, 0.15
# From this part of the time on, the workers go on from the best of their solutions, so many times.
FIRST_MEETING, MEETINGS = 0.8, 3


class Tempering(hyflex.Compiled):
    """Lowers the parameter `temperature` evenly from 1 to 0, and accepts whatever comes of it."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self.walk = walk
        found = [
            (heuristic, index)
            for heuristic in range(problem.number_of_heuristics)
            for index, parameter in enumerate(problem.parameters_of(heuristic))
            if (parameter.name, parameter.low, parameter.high) == (TEMPERATURE.name, 0, 1)
        ]
        self.parameters = np.array(found, np.int64).reshape(-1, 2)
        self.next_meeting = self.meeting_interval = 0.0
        self.seconds = np.zeros(problem.number_of_heuristics)

    def is_offered(self) -> bool:
        """Tell whether the domain has such a heuristic."""
        return len(self.parameters) > 0

    def cool(self, problem: Problem, until: float) -> None:
        """Cool until that share of the budget, and again around any early freezing point."""
        problem.intensity_of_mutation = problem.depth_of_search = DEFAULT_STRENGTH
        began, high, low = problem.spent(), 1.0, 0.0
        self.next_meeting = began + FIRST_MEETING * (until - began)
        self.meeting_interval = (until - self.next_meeting) / MEETINGS
        while problem.spent() < until and not problem.should_stop():
            frozen_at = self.cool_between(
                problem, high, low, until, until - LAST_START * (until - began)
            )
            high, low = min(1.0, frozen_at + FROZEN_AFTER), max(0.0, frozen_at - FROZEN_AFTER / 2)
        self.set_temperature(problem, 0.0)

    def cool_between(
        self, problem: Problem, high: float, low: float, until: float, latest: float
    ) -> float:
        """Return the temperature of the least cost, at the end or once that lies far behind."""
        began, least, least_at = problem.spent(), math.inf, low
        while problem.spent() < until and not problem.should_stop():
            share = (problem.spent() - began) / (until - began)
            temperature, best = high - (high - low) * share, self.walk.best
            self.hold(problem, temperature)
            if share > MELTING and (self.walk.current < least or self.walk.best < best):
                least, least_at = min(least, self.walk.current), temperature
            if least_at - temperature > FROZEN_AFTER and problem.spent() < latest:
                break
        return least_at

    def hold(self, problem: Problem, temperature: float) -> None:
        """Call each of the heuristics once."""
        self.set_temperature(problem, temperature)
        if problem.spent() > self.next_meeting:
            self.next_meeting += self.meeting_interval
            self.walk.join_the_best_worker(problem)
        for row in self.parameters:
            started = problem.elapsed()
            self.walk.arrive(problem, self.walk.apply(problem, row[0], CURRENT, CURRENT))
            self.seconds[row[0]] += problem.elapsed() - started

    def set_temperature(self, problem: Problem, temperature: float) -> None:
        problem.note("temperature", temperature)
        for row in self.parameters:
            problem.set_parameter(row[0], row[1], max(temperature, COLDEST))
