"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.project_scheduling.annealer import Annealer
from domains.project_scheduling.builder import PLACEMENT_WORK, Builder
from domains.project_scheduling.instance import Instance
from domains.project_scheduling.justifier import Justifier
from domains.project_scheduling.network import Network
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.stocks import Stocks
from domains.project_scheduling.window import Window
from hyflex import arrays
from hyflex.kit import Checkpoint


class Workspace(hyflex.CompiledDomain):
    """The part of `ProjectScheduling` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.network = network = Network(self.instance)
        self.builder = Builder(network, self.instance.name)
        self.stocks = Stocks(network)
        self.justifier = Justifier(self.builder)
        self.window = Window(self.justifier)
        self.annealer = Annealer(self.window, self.stocks)
        # Scratch for the heuristics.
        self.keys, self.places = np.zeros(network.size, np.int64), np.zeros(network.size, np.int64)
        self.checkpoint = Checkpoint()
        self.weights = np.zeros(network.size)
        self.project_order = np.arange(network.projects)

    def start_of(self, plan: Plan, activity: int) -> int:
        """Return when an activity starts."""
        return plan.finishes[activity] - self.network.durations[plan.modes[activity]]

    def reschedule(self, plan: Plan, first: int, stop: int) -> None:
        """Bring a plan's schedule up to date. The arguments are those of `Builder.try_plan`."""
        self._try(plan, first, stop)
        self.builder.commit(plan)

    def keep_if_better(self, plan: Plan, first: int, stop: int) -> bool:
        """Reschedule a changed plan if that lowers its cost. Otherwise the caller must undo."""
        is_better = self._try(plan, first, stop) < plan.score
        if is_better:
            self.builder.commit(plan)
        return is_better

    @hyflex.compiled(inline=False)
    def arrange(self, plan: Plan, keys: np.ndarray) -> None:
        """Sort the sequence by the activities' keys, which must not fall along a precedence."""
        arrays.sort_by_key(arrays.edit(plan.sequence), keys)
        self.reschedule(plan, 0, self.network.size)

    def _try(self, plan: Plan, first: int, stop: int) -> int:
        score = self.builder.try_plan(plan, first, stop)
        self.add_work(PLACEMENT_WORK * (self.builder.count - first))
        return score
