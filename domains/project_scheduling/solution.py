"""The sequence representation: an order of the activities, and a mode for each."""

import numpy as np

import hyflex
from domains.project_scheduling.instance import TIME_LIMIT, Instance
from domains.project_scheduling.network import Network


class Plan(hyflex.Solution):
    """A sequence and modes, with the schedule that the builder makes of them.

    Attributes
    ----------
    score
        The total project delay times `TIME_LIMIT`, plus the makespan.
    """

    def __init__(self, network: Network) -> None:
        self.sequence = np.arange(network.size, dtype=np.uint32)
        self.modes = network.safe_modes.copy()
        self.finishes = np.zeros(network.size, np.int32)
        self.score = 0

    @property
    def makespan(self) -> int:
        """When the last activity ends."""
        return self.score % TIME_LIMIT


def to_schedule(instance: Instance, network: Network, plan: Plan) -> np.ndarray:
    """Return a plan's rows. A dummy source starts on release, and a sink when its project ends."""
    projects = np.repeat(np.arange(network.projects), np.diff(instance.first_job))
    jobs = np.arange(len(projects)) - instance.first_job[projects]
    ends = np.maximum.reduceat(plan.finishes, network.first_activity[:-1])
    is_sink = [not job.successors for job in instance.jobs]
    starts = np.where(is_sink, ends[projects], instance.releases[projects])
    starts[network.rows] = plan.finishes - network.durations[plan.modes]
    modes = np.zeros_like(jobs)
    modes[network.rows] = network.mode_numbers[plan.modes]
    return np.column_stack([projects, jobs, modes, starts])


def from_schedule(network: Network, rows: np.ndarray, plan: Plan) -> None:
    """Take over a feasible schedule. Built in the order of its starts, no job gets later."""
    _, _, modes, starts = rows[network.rows].T
    plan.sequence[:] = np.argsort(starts, kind="stable")
    is_chosen = network.mode_numbers == np.repeat(modes, np.diff(network.first_mode))
    plan.modes[:] = np.flatnonzero(is_chosen)
