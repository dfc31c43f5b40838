"""Ruin and recreate (Kheiri 2014, 3.3.4.3).

The seven heuristics differ in the weights with which they draw activities, and in whether they
also move them or only change their modes.
"""

import numpy as np

from domains.common.casts import int64
from domains.project_scheduling.sequences import can_swap, swap
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.workspace import Workspace
from hyflex import Parameter, Rng, arrays, compiled
from hyflex.kit import mutation_count

LOCAL_PARAMETERS = (Parameter("width", 0.001, 1, 0.1),)
_MODE_DRAWS = 20
# Every activity keeps some chance, so that a draw always finds one.
_LEAST_WEIGHT = 1e-3


def move_uniform_modes(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Redraw the modes of some activities."""
    arrays.fill(self.weights, 1.0)
    _recreate(self, plan, False, rng)


def move_uniform(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Redraw the modes and places of some activities."""
    arrays.fill(self.weights, 1.0)
    _recreate(self, plan, True, rng)


def move_local_modes(self: Workspace, plan: Plan, rng: Rng, width: float) -> None:
    """Redraw the modes of activities that start near a random time."""
    _weigh_by_nearness(self, plan, rng.random(), width)
    _recreate(self, plan, False, rng)


def move_local(self: Workspace, plan: Plan, rng: Rng, width: float) -> None:
    """Redraw the modes and places of activities that start near a random time."""
    _weigh_by_nearness(self, plan, rng.random(), width)
    _recreate(self, plan, True, rng)


def move_biased_global_resource(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Redraw the modes and places of activities that start while global resources are idle."""
    self.builder.load(plan, self.network.size)
    for position in range(self.network.size):
        idle = self.builder.profile.idle_share(self.start_of(plan, plan.sequence[position]))
        self.weights[position] = idle + _LEAST_WEIGHT
    _recreate(self, plan, True, rng)


def move_end_biased(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Redraw the modes and places of activities near the ends of their projects."""
    network, seen = self.network, self.keys
    arrays.fill(seen, 0)
    for position in range(network.size):
        project = network.project[plan.sequence[position]]
        seen[project] += 1
        self.weights[position] = seen[project] / len(network.activities(project))
    _recreate(self, plan, True, rng)


def move_project(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Redraw the modes and places of activities, nearly all from one random project."""
    project = rng.integers(self.network.projects)
    for position in range(self.network.size):
        is_inside = self.network.project[plan.sequence[position]] == project
        self.weights[position] = 1.0 if is_inside else _LEAST_WEIGHT
    _recreate(self, plan, True, rng)


@compiled
def _weigh_by_nearness(self: Workspace, plan: Plan, centre: float, width: float) -> None:
    """Apply Equation 3.5."""
    makespan = max(plan.makespan, 1)
    for position in range(self.network.size):
        distance = abs(self.start_of(plan, plan.sequence[position]) / makespan - centre)
        self.weights[position] = width / (distance + width)


@compiled(inline=False)
def _recreate(self: Workspace, plan: Plan, moves: bool, rng: Rng) -> None:
    network, sequence = self.network, arrays.edit(plan.sequence)
    chosen = self.places[: min(1 + mutation_count(self.intensity_of_mutation), network.size)]
    first = _draw_positions(self.weights, chosen, rng)
    _redraw_modes(self, plan, chosen, rng)
    if moves:
        # A random shuffle, without the exchanges that would break a precedence.
        for index in range(1, len(chosen)):
            other = chosen[rng.integers(index + 1)]
            if can_swap(network, sequence, chosen[index], other):
                swap(sequence, chosen[index], other)
    self.reschedule(plan, first, network.size)


@compiled
def _draw_positions(weights: np.ndarray, chosen: np.ndarray, rng: Rng) -> int:
    """Fill `chosen` by a roulette wheel, without repeats, and return its least position."""
    total, first = 0.0, len(weights)
    for weight in weights:
        total += weight
    for index in range(len(chosen)):
        left, drawn = rng.random() * total, 0
        for position in range(len(weights)):
            if weights[position] > 0:
                left, drawn = left - weights[position], position
                if left < 0:
                    break
        total -= weights[drawn]
        weights[drawn], chosen[index], first = 0.0, drawn, min(first, drawn)
    return first


@compiled
def _redraw_modes(self: Workspace, plan: Plan, chosen: np.ndarray, rng: Rng) -> None:
    """Draw modes until the stocks allow them. If that takes too long, the old ones stay."""
    network, stocks = self.network, self.stocks
    modes, old = arrays.edit(plan.modes), self.keys
    for position in chosen:
        activity = int64(plan.sequence[position])
        stocks.count(modes, network.project[activity])
        old[activity] = modes[activity]
    for _ in range(_MODE_DRAWS):
        shortfall = 0
        for position in chosen:
            activity = int64(plan.sequence[position])
            stocks.switch(modes, activity, network.random_mode(activity, rng))
        for position in chosen:
            shortfall += stocks.shortfall(network.project[int64(plan.sequence[position])])
        if shortfall == 0:
            return
    for position in chosen:
        modes[plan.sequence[position]] = old[plan.sequence[position]]
