"""Moves of whole projects (Kheiri 2014, 3.3.4.1 and 3.3.4.2).

No precedence joins two projects, so any move that keeps each project's own order is feasible.
"""

import numpy as np

from domains.project_scheduling.sequences import gather
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.workspace import Workspace
from hyflex import Parameter, Rng, arrays, compiled
from hyflex.kit import mutation_count

MOVE_PARAMETERS = (Parameter("to_end", 0, 1, 0.5),)
SWAP_PARAMETERS = (Parameter("neighbours", 0, 1, 0),)


def move_projects(self: Workspace, plan: Plan, rng: Rng, to_end: float) -> None:
    """Move 1 to 5 successive projects to the start or, with probability `to_end`, to the end."""
    network, order = self.network, _by_last_activity(self, plan)
    count = min(mutation_count(self.intensity_of_mutation), max(network.projects - 1, 1))
    first = rng.integers(network.projects - count + 1)
    offset = network.size if rng.random() < to_end else -network.size
    keys = _positions(self, plan)
    for project in order[first : first + count]:
        for activity in network.activities(project):
            keys[activity] += offset
    self.arrange(plan, keys)


def swap_two_projects(self: Workspace, plan: Plan, rng: Rng, neighbours: float) -> None:
    """Let two projects change places: successive ones, with probability `neighbours`."""
    network, order = self.network, _by_last_activity(self, plan)
    if network.projects < 2:
        return
    rank = rng.integers(network.projects - 1)
    other = rank + 1 if rng.random() < neighbours else rng.integers(rank + 1, network.projects)
    earlier, later = order[rank], order[other]
    # The later project takes the first of the places that the two hold.
    keys, places, count = _positions(self, plan), self.places, 0
    for position in range(network.size):
        project = network.project[plan.sequence[position]]
        if project in (earlier, later):
            places[count] = position
            count += 1
    taken = 0
    for project in (later, earlier):
        for position in places[:count]:
            if network.project[plan.sequence[position]] == project:
                keys[plan.sequence[position]] = places[taken]
                taken += 1
    self.arrange(plan, keys)


def mutation_one_extreme(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Squeeze all activities of a random project together at a random position."""
    network, sequence = self.network, arrays.edit(plan.sequence)
    project, position = rng.integers(network.projects), rng.integers(network.size)
    gather(network, sequence, project, 0, position)
    if position + 1 < network.size:
        gather(network, sequence, project, network.size - 1, position + 1)
    self.reschedule(plan, 0, network.size)


def mutation_one(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Shift all activities of a random project alike, as far as the sequence's ends allow."""
    network, keys = self.network, _positions(self, plan)
    activities = network.activities(rng.integers(network.projects))
    first, last = network.size, 0
    for activity in activities:
        first, last = min(first, keys[activity]), max(last, keys[activity])
    offset = rng.integers(-first - 1, network.size - last + 1)
    for activity in activities:
        keys[activity] += offset
    self.arrange(plan, keys)


@compiled
def _positions(self: Workspace, plan: Plan) -> np.ndarray:
    for position in range(self.network.size):
        self.keys[plan.sequence[position]] = position
    return self.keys


@compiled
def _by_last_activity(self: Workspace, plan: Plan) -> np.ndarray:
    for position in range(self.network.size):
        self.keys[self.network.project[plan.sequence[position]]] = position
    arrays.sort_by_key(self.project_order, self.keys)
    return self.project_order
