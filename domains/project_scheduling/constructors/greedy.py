"""Lean modes, and one project after another, the light and early ones first."""

import math

import numpy as np

import hyflex
from domains.common.casts import int64
from domains.project_scheduling.network import Network
from domains.project_scheduling.sequences import shift
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.stocks import Stocks
from domains.project_scheduling.workspace import Workspace
from hyflex import Rng, arrays
from hyflex.kit import accepts, geometric

_MODE_TRIALS = 400  # for each activity
_MOST_MODE_TRIALS = 1_000_000
_TEMPERATURE = 0.5
# What a unit of a mode's duration counts, beside a unit of its load.
_LEAST_HASTE, _MOST_HASTE = 0.03, 0.1
_ORDER_TRIALS = 40  # for each project
_MOST_PLACEMENTS = 500_000  # in all those trials, so that a large instance starts soon
_JOBS_OF_A_SHORT_SCHEDULE = 400


class Greedy(hyflex.Compiled):
    """Builds the structure that good schedules have."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.order = np.arange(network.projects, dtype=np.uint32)
        self.loads = np.zeros(network.projects)
        self.tails = np.zeros(network.size + 1, np.int32)

    def build(self, domain: Workspace, plan: Plan, rng: Rng) -> None:
        """Choose the modes, and then the projects' order."""
        network, modes = self.network, arrays.edit(plan.modes)
        haste = geometric(rng.random(), _LEAST_HASTE, _MOST_HASTE)
        for project in range(network.projects):
            self._slim(domain.stocks, modes, project, haste, rng)
            self.loads[project] = 0.0
            for activity in network.activities(project):
                self.loads[project] += network.loads[modes[activity]]
        for activity in range(network.size - 1, -1, -1):
            longest = network.successors.highest(activity, self.tails)
            self.tails[activity] = longest + network.durations[modes[activity]]
        self._dispatch_projects()
        self._improve_order(domain, plan, rng)

    def _slim(
        self, stocks: Stocks, modes: np.ndarray, project: int, haste: float, rng: Rng
    ) -> None:
        """Anneal a project's modes towards the least load plus `haste` times the duration."""
        network = self.network
        stocks.count(modes, project)
        trials = min(_MODE_TRIALS, _MOST_MODE_TRIALS // network.size) * len(
            network.activities(project)
        )
        for trial in range(trials):
            one = network.random_activity(project, rng)
            other = network.random_activity(project, rng)
            old_one = stocks.vary(modes, one, rng)
            change = self._price(modes[one], haste) - self._price(old_one, haste)
            old_other = stocks.switch(modes, other, network.random_mode(other, rng))
            change += self._price(modes[other], haste) - self._price(old_other, haste)
            temperature = _TEMPERATURE * (1 - trial / trials)
            if stocks.shortfall(project) > 0 or not accepts(change, temperature, rng):
                stocks.switch(modes, other, old_other)
                stocks.switch(modes, one, old_one)

    def _price(self, mode: int, haste: float) -> float:
        return self.network.loads[mode] + haste * self.network.durations[mode]

    def _dispatch_projects(self) -> None:
        """Order the projects as jobs on one machine: next comes the one that would end first."""
        network, order, now = self.network, self.order, 0.0
        for rank in range(network.projects):
            chosen, soonest = rank, math.inf
            for other in range(rank, network.projects):
                release = network.releases[network.first_activity[order[other]]]
                end = max(now, release) + self.loads[order[other]]
                if end < soonest:
                    chosen, soonest = other, end
            shift(order, chosen, rank)
            now = soonest

    def _improve_order(self, domain: Workspace, plan: Plan, rng: Rng) -> None:
        """Move single projects a few places, as long as the schedule gets no worse."""
        count, best = self.network.projects, self._schedule(domain, plan)
        # In a long schedule, each placement takes longer too.
        placements = self.network.size * max(1, self.network.size // _JOBS_OF_A_SHORT_SCHEDULE)
        for _ in range(min(_ORDER_TRIALS * (count - 1), _MOST_PLACEMENTS // placements)):
            if domain.out_of_time():
                break
            source = rng.integers(count)
            target = min(max(source + rng.integers(-3, 4), 0), count - 1)
            shift(self.order, source, target)
            score = self._schedule(domain, plan)
            if score <= best:
                best = score
            else:
                shift(self.order, target, source)
        self._schedule(domain, plan)

    def _schedule(self, domain: Workspace, plan: Plan) -> int:
        """Within a project, the activity with the longest path ahead of it goes first."""
        for rank, project in enumerate(self.order):
            for activity in self.network.activities(int64(project)):
                domain.keys[activity] = (rank << 32) - self.tails[activity]
        domain.arrange(plan, domain.keys)
        return plan.score
