"""The serial schedule builder (Algorithm 8 of Kheiri 2014)."""

import numpy as np

import hyflex
from domains.common.casts import int64
from domains.project_scheduling.instance import TIME_LIMIT
from domains.project_scheduling.network import Network
from domains.project_scheduling.profile import Profile
from domains.project_scheduling.solution import Plan
from hyflex import arrays, compiled

# What placing an activity costs, in microseconds.
PLACEMENT_WORK = 0.03


class Builder(hyflex.Compiled):
    """A stack of placed activities. It outlasts a step, so the next reuses the common prefix.

    Attributes
    ----------
    placed, modes
        The activity and its mode at each of the first `count` positions.
    finishes
        By activity, with a last entry of 0 for the padding of `Links`.
    """

    def __init__(self, network: Network, name: str) -> None:
        self.network = network
        self.profile = Profile(network, name)
        self.placed = np.zeros(network.size, np.uint32)
        self.modes = np.zeros(network.size, np.uint32)
        self.finishes = np.zeros(network.size + 1, np.int32)
        self.count = 0
        self.score = 0

    @compiled(inline=True)
    def place(self, activity: int, mode: int, release: int) -> int:
        """Put an activity at its earliest time from `release` on, and return its finish."""
        ready = max(release, self.network.predecessors.highest(activity, self.finishes))
        finish = self.profile.earliest(mode, ready) + self.network.durations[mode]
        self.push(activity, mode, finish)
        return finish

    @compiled(inline=True)
    def push(self, activity: int, mode: int, finish: int) -> None:
        """Put an activity at a time that is known to fit."""
        self.profile.add(mode, finish, 1)
        position = np.uint64(self.count)
        self.placed[position], self.modes[position] = activity, mode
        self.finishes[activity] = finish
        self.count += 1

    def keep(self, count: int) -> None:
        """Take off all but the first `count` activities."""
        for position in range(count, self.count):
            at = np.uint64(position)
            self.profile.add(self.modes[at], self.finishes[self.placed[at]], -1)
        self.count = min(self.count, count)

    @compiled(inline=False)
    def try_plan(self, plan: Plan, first: int, stop: int) -> int:
        """Return the score of a plan whose positions `first` to `stop` - 1 have changed.

        After a change of mode, `stop` must be the sequence's length. The plan keeps its old
        schedule until `commit`.
        """
        self.load(plan, first)
        releases, differs = self.network.releases, False
        for position in range(first, self.network.size):
            # If the changed part came out as it was, then so will the rest.
            if position == stop and not differs:
                self.score = plan.score
                return self.score
            activity = plan.sequence[np.uint64(position)]
            finish = self.place(activity, plan.modes[activity], releases[activity])
            differs |= finish != plan.finishes[activity]
        self.score = self._measure()
        return self.score

    @compiled(inline=False)
    def commit(self, plan: Plan) -> None:
        """Give the plan the schedule that was tried last."""
        if self.count == self.network.size:
            arrays.copy_into(plan.finishes, self.finishes[:-1])
            plan.score = self.score

    def end_of(self, project: int, finishes: np.ndarray) -> int:
        """Return the latest finish in a project."""
        end = np.int32(0)
        for activity in self.network.activities(project):
            end = max(end, finishes[np.uint64(activity)])
        return int64(end)

    def load(self, plan: Plan, length: int) -> None:
        """Make the stack hold the first `length` activities of a plan, without any search."""
        common, limit = 0, min(length, self.count)
        while common < limit and self._agrees(plan, common):
            common += 1
        self.keep(common)
        for position in range(common, length):
            activity = plan.sequence[np.uint64(position)]
            self.push(activity, plan.modes[activity], int64(plan.finishes[activity]))

    @compiled(inline=True)
    def _agrees(self, plan: Plan, position: int) -> bool:
        activity = plan.sequence[np.uint64(position)]
        return (
            self.placed[np.uint64(position)] == activity
            and self.modes[np.uint64(position)] == plan.modes[activity]
            and self.finishes[activity] == plan.finishes[activity]
        )

    def _measure(self) -> int:
        total = makespan = 0
        for project in range(self.network.projects):
            end = self.end_of(project, self.finishes)
            total += end
            makespan = max(makespan, end)
        return (total - self.network.due) * TIME_LIMIT + makespan
