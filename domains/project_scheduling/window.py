"""A stretch of the schedule as a small problem of its own.

What comes before the window is pushed left and what comes after it right, so the window gets all
the slack. An activity's deadline is the cut, which is when the rest begins, or its own finish if
it was running then. If no activity is more than d late, the rest still fits d later, and d may be
negative. So the window's cost is the ends of the projects inside plus d for each later project.
That is an upper bound on the true cost, and it is found without scheduling the rest.
"""

import numpy as np

import hyflex
from domains.project_scheduling.justifier import Justifier
from domains.project_scheduling.solution import Plan
from hyflex import arrays

# Small enough that the makespan only breaks ties.
_MAKESPAN_WEIGHT = 0.01


class Window(hyflex.Compiled):
    """The positions `first` to `stop` - 1 of `sequence`, with working copies of the modes.

    Attributes
    ----------
    releases
        By activity, how early it may start.
    deadlines
        By mode, since only an activity that keeps its mode may reach past the cut.
    inside, later
        How many projects end in the window, and after it. `ending` lists the former.
    """

    def __init__(self, justifier: Justifier) -> None:
        self.justifier = justifier
        self.builder = justifier.builder
        self.network = network = justifier.network
        self.sequence = np.zeros(network.size, np.uint32)
        self.modes = np.zeros(network.size, np.uint32)
        self.releases = np.zeros(network.size, np.int64)
        self.deadlines = np.zeros(len(network.durations), np.int64)
        self.last_positions = np.zeros(network.projects, np.int64)
        self.ending = np.zeros(network.projects, np.int64)
        self.first = self.stop = self.inside = self.later = self.least_lateness = 0

    def open(self, plan: Plan, first: int, stop: int) -> None:
        """Set up a window on the late schedule of a plan, and place the activities to its end."""
        network, starts = self.network, self.justifier.starts
        self.first, self.stop = first, stop
        arrays.copy_into(self.sequence, self.justifier.order)
        arrays.copy_into(self.modes, plan.modes)
        # The second term keeps the window inside the horizon, in whatever order and modes.
        opening = min(
            starts[self.sequence[first]] - network.longest,
            network.horizon - (stop - first) * network.longest,
        )
        for activity in self.sequence[:stop]:
            mode = self.modes[activity]
            finish = self.builder.place(activity, mode, network.releases[activity])
            # Searching the crowded past again for each trial would be slow and find nothing.
            bound = min(finish - network.durations[mode], opening)
            self.releases[activity] = max(network.releases[activity], bound)
        self._set_deadlines(starts[self.sequence[stop]] if stop < network.size else plan.makespan)
        self._count_projects()

    def lateness(self) -> int:
        """Return how much later the rest must start, given the activities on the builder."""
        lateness, finishes = self.least_lateness, self.builder.finishes
        for activity in self.sequence[self.first : self.stop]:
            lateness = max(lateness, finishes[activity] - self.deadlines[self.modes[activity]])
        return lateness

    def cost(self) -> float:
        """Return the bound on the total project delay, up to a constant."""
        total = 0
        for project in self.ending[: self.inside]:
            total += self.builder.end_of(project, self.builder.finishes)
        return total + (self.later + _MAKESPAN_WEIGHT) * self.lateness()

    def close(self, starts: np.ndarray) -> None:
        """Write the starts of the whole schedule, whose window is as it stands on the builder."""
        lateness = self.lateness()
        for activity in self.sequence[: self.stop]:
            duration = self.network.durations[self.modes[activity]]
            starts[activity] = self.builder.finishes[activity] - duration
        for activity in self.sequence[self.stop :]:
            starts[activity] = self.justifier.starts[activity] + lateness

    def _set_deadlines(self, cut: int) -> None:
        network, starts = self.network, self.justifier.starts
        self.least_lateness = -cut
        for position, activity in enumerate(self.sequence):
            own = self.modes[activity]
            deadline = max(cut, starts[activity] + network.durations[own])
            if position < self.first:
                lateness = self.builder.finishes[activity] - deadline
                self.least_lateness = max(self.least_lateness, lateness)
            elif position >= self.stop:
                lateness = network.releases[activity] - starts[activity]
                self.least_lateness = max(self.least_lateness, lateness)
            else:
                for mode in range(network.first_mode[activity], network.first_mode[activity + 1]):
                    self.deadlines[mode] = deadline if mode == own else cut

    def _count_projects(self) -> None:
        for position, activity in enumerate(self.sequence):
            self.last_positions[self.network.project[activity]] = position
        self.inside = self.later = 0
        for project in range(self.network.projects):
            position = self.last_positions[project]
            if position >= self.stop:
                self.later += 1
            elif position >= self.first:
                self.ending[self.inside] = project
                self.inside += 1
