"""Changes of mode, and what they leave of the non-renewable resources."""

import numpy as np

import hyflex
from domains.common.casts import int64
from domains.project_scheduling.network import Network
from hyflex import Rng

_REPAIR_TRIALS = 100  # for each activity


class Stocks(hyflex.Compiled):
    """What is `left` of each project's stocks. `count` a project before changing its modes."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.left = network.stocks.copy()

    def count(self, modes: np.ndarray, project: int) -> None:
        """Work out what these modes leave to a project."""
        network = self.network
        for resource in range(self.left.shape[1]):
            left = network.stocks[project, resource]
            for activity in network.activities(project):
                left -= network.consumption[modes[activity], resource]
            self.left[project, resource] = left

    def switch(self, modes: np.ndarray, activity: int, mode: int) -> int:
        """Give an activity a mode, and return its old one."""
        old, project = int64(modes[activity]), self.network.project[activity]
        consumption = self.network.consumption
        for resource in range(self.left.shape[1]):
            self.left[project, resource] += consumption[old, resource] - consumption[mode, resource]
        modes[activity] = mode
        return old

    def shortfall(self, project: int) -> int:
        """Return by how much a project's modes exceed its stocks."""
        total = 0
        for resource in range(self.left.shape[1]):
            total += max(0, -self.left[project, resource])
        return total

    def vary(self, modes: np.ndarray, activity: int, rng: Rng) -> int:
        """Give an activity another mode at random, if it has one, and return its old one."""
        first = self.network.first_mode[activity]
        count = self.network.first_mode[activity + 1] - first
        mode = modes[activity] + 1 + rng.integers(max(count - 1, 1))
        return self.switch(modes, activity, mode - count if mode >= first + count else mode)

    def randomise(self, modes: np.ndarray, project: int, rng: Rng) -> None:
        """Draw a project's modes, and repair them by hill climbing on the shortfall."""
        network = self.network
        for activity in network.activities(project):
            modes[activity] = network.random_mode(activity, rng)
        self.count(modes, project)
        for _ in range(_REPAIR_TRIALS * len(network.activities(project))):
            before = self.shortfall(project)
            if before == 0:
                return
            activity = network.random_activity(project, rng)
            old = self.vary(modes, activity, rng)
            if self.shortfall(project) > before:
                self.switch(modes, activity, old)
        for activity in network.activities(project):
            self.switch(modes, activity, int64(network.safe_modes[activity]))
