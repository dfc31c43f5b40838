"""Changes to a sequence that keep every activity after its predecessors."""

import numpy as np

from domains.common.casts import int64
from domains.project_scheduling.network import Network
from hyflex import compiled


@compiled
def reach(network: Network, sequence: np.ndarray, position: int, goal: int) -> int:
    """Return the nearest position to `goal` that the activity at `position` can be moved to."""
    activity = int64(sequence[position])
    while position > goal and not network.predecessors.has(activity, sequence[position - 1]):
        position -= 1
    while position < goal and not network.successors.has(activity, sequence[position + 1]):
        position += 1
    return position


@compiled
def can_swap(network: Network, sequence: np.ndarray, one: int, other: int) -> bool:
    """Tell whether the activities at two positions may change places."""
    return (
        reach(network, sequence, one, other) == other
        and reach(network, sequence, other, one) == one
    )


@compiled
def swap(sequence: np.ndarray, one: int, other: int) -> None:
    """Exchange the activities at two positions."""
    sequence[one], sequence[other] = sequence[other], sequence[one]


@compiled
def shift(sequence: np.ndarray, source: int, target: int) -> None:
    """Take the activity at `source` out, and put it in again at `target`."""
    activity, step = sequence[source], 1 if target > source else -1
    for position in range(source, target, step):
        sequence[position] = sequence[position + step]
    sequence[target] = activity


@compiled
def gather(network: Network, sequence: np.ndarray, project: int, source: int, target: int) -> None:
    """Move a project's activities between two positions, both included, up against `target`."""
    step = 1 if source > target else -1
    for position in range(target, source + step, step):
        if network.project[sequence[position]] == project:
            shift(sequence, position, target)
            target += step
