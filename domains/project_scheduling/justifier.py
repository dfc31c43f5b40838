"""Moving every activity as late as it goes without delaying its project.

Scheduling the result forwards again is the double justification of Valls, Ballestín and
Quintanilla (2005). It never makes a project end later.
"""

import numpy as np

import hyflex
from domains.project_scheduling.builder import Builder
from domains.project_scheduling.solution import Plan
from hyflex import arrays


class Justifier(hyflex.Compiled):
    """Finds the late schedule of a plan: its `starts`, and the projects' unchanged `ends`."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.network = network = builder.network
        self.order = np.arange(network.size, dtype=np.uint32)
        self.starts = np.zeros(network.size, np.int64)
        self.ends = np.zeros(network.projects, np.int64)

    @hyflex.compiled(inline=False)
    def push_right(self, plan: Plan) -> None:
        """Run the builder in mirrored time, last finish first. `order` is then sorted by start."""
        network, builder, makespan = self.network, self.builder, plan.makespan
        for project in range(network.projects):
            self.ends[project] = builder.end_of(project, plan.finishes)
        for activity in range(network.size):
            self.starts[activity] = plan.finishes[activity]
        arrays.sort_by_key(self.order, self.starts)
        builder.keep(0)
        for activity in self.order[::-1]:
            mode = plan.modes[activity]
            deadline = makespan - self.ends[network.project[activity]]
            ready = max(deadline, network.successors.highest(activity, builder.finishes))
            finish = builder.profile.earliest(mode, ready) + network.durations[mode]
            builder.push(activity, mode, finish)
            self.starts[activity] = makespan - finish
        builder.keep(0)
        arrays.sort_by_key(self.order, self.starts)
