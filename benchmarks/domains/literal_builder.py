"""Algorithms 8 and 9 of Kheiri (2014) as printed, compiled: the baseline for the tuned builder."""

import numpy as np

import hyflex
from domains.project_scheduling.network import Network
from domains.project_scheduling.solution import Plan


class LiteralBuilder(hyflex.Compiled):
    """Tries each time in turn, and each resource at each time. `left`'s last row is global."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.capacities = np.vstack([network.capacities, network.capacities[:1]])
        self.left = np.repeat(self.capacities[:, None, :], network.horizon + 1, axis=1).astype(
            np.int32
        )
        self.locals = np.flatnonzero(~network.is_global).astype(np.uint32)
        self.globals = np.flatnonzero(network.is_global).astype(np.uint32)
        self.finishes = np.zeros(network.size + 1, np.int32)

    def build(self, plan: Plan) -> None:
        """Fill `finishes`, and give all resources back."""
        network = self.network
        for activity in plan.sequence:
            mode, project = plan.modes[activity], network.project[activity]
            ready = network.predecessors.highest(activity, self.finishes)
            start = max(network.releases[activity], ready)
            while not self.fits(mode, project, start):
                start += 1
            self.finishes[activity] = start + network.durations[mode]
            self.take(mode, project, start, 1)
        for activity in plan.sequence:
            mode = plan.modes[activity]
            start = self.finishes[activity] - network.durations[mode]
            self.take(mode, network.project[activity], start, -1)

    @hyflex.compiled(inline=True)
    def fits(self, mode: int, project: int, start: int) -> bool:
        demands, row, pool = self.network.demands, np.uint64(project), np.uint64(len(self.left) - 1)
        for time in range(start, start + self.network.durations[mode]):
            for resource in self.locals:
                if demands[mode, resource] > self.left[row, np.uint64(time), resource]:
                    return False
            for resource in self.globals:
                if demands[mode, resource] > self.left[pool, np.uint64(time), resource]:
                    return False
        return True

    @hyflex.compiled(inline=True)
    def take(self, mode: int, project: int, start: int, sign: int) -> None:
        demands, row, pool = self.network.demands, np.uint64(project), np.uint64(len(self.left) - 1)
        for time in range(start, start + self.network.durations[mode]):
            for resource in self.locals:
                self.left[row, np.uint64(time), resource] -= sign * demands[mode, resource]
            for resource in self.globals:
                self.left[pool, np.uint64(time), resource] -= sign * demands[mode, resource]
