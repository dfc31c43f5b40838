"""Annealing within a window of the schedule, and the justification that opens one."""

from domains.project_scheduling.builder import PLACEMENT_WORK
from domains.project_scheduling.sequences import gather
from domains.project_scheduling.solution import Plan
from domains.project_scheduling.workspace import Workspace
from hyflex import Rng, arrays, compiled
from hyflex.kit import geometric

_NARROWEST, _WIDEST = 20.0, 90.0  # activities in a window
_FEWEST_SWEEPS, _MOST_SWEEPS = 10.0, 300.0
# The range of the first temperature, and the last one.
_WARM, _HOT, _COLD = 0.07, 0.6, 0.04


def justify(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Push all activities right without delaying a project, and then left again."""
    self.justifier.push_right(plan)
    self.add_work(2 * PLACEMENT_WORK * self.network.size)
    self.arrange(plan, self.justifier.starts)


def anneal_window(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Anneal the order and the modes of some activities that are close in time."""
    _open_window(self, plan, round(geometric(rng.random(), _NARROWEST, _WIDEST)), rng)
    _anneal(self, plan, rng)


def reorder_window(self: Workspace, plan: Plan, rng: Rng) -> None:
    """Move a project to the start or the end of a wide window, and anneal that window."""
    network, window = self.network, self.window
    two_projects = (1.5 + rng.random()) * network.size / network.projects
    _open_window(self, plan, round(min(two_projects, _WIDEST)), rng)
    first, last = window.first, window.stop - 1
    source, target = (first, last) if rng.integers(2) else (last, first)
    # A project from the far third has the longest way to go.
    position = source + int(rng.random() * (target - source) / 3)
    project = network.project[window.sequence[position]]
    gather(network, window.sequence, project, source, target)
    _anneal(self, plan, rng)


@compiled
def _open_window(self: Workspace, plan: Plan, length: int, rng: Rng) -> None:
    size = self.network.size
    length = min(length, size)
    # Windows may overhang the ends, or the first and last activities would rarely be in one.
    first = min(max(rng.integers(-length // 2, size - length // 2), 0), size - length)
    self.justifier.push_right(plan)
    self.window.open(plan, first, first + length)


@compiled(inline=False)
def _anneal(self: Workspace, plan: Plan, rng: Rng) -> None:
    annealer = self.annealer
    sweeps = round(geometric(self.depth_of_search, _FEWEST_SWEEPS, _MOST_SWEEPS))
    hot = geometric(rng.random(), _WARM, _HOT)
    annealer.begin()
    for sweep in range(sweeps):
        annealer.sweep(geometric(sweep / sweeps, hot, _COLD), rng)
        if self.out_of_time():
            break
    annealer.finish()
    self.add_work(PLACEMENT_WORK * (annealer.placements + 4 * self.network.size))
    self.window.close(self.keys)
    _adopt_unless_worse(self, plan)


@compiled
def _adopt_unless_worse(self: Workspace, plan: Plan) -> None:
    """Give the plan the window's modes, and the order of the starts in `keys`."""
    score = plan.score
    self.checkpoint.save()
    arrays.copy_into(plan.modes, self.window.modes)
    self.arrange(plan, self.keys)
    if plan.score > score:
        self.checkpoint.roll_back()
