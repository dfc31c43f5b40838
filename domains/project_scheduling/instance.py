"""Projects and the resources that they share. Everything counts from 0, as in solution files."""

import graphlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hyflex import InputError

# A cost is the total project delay plus the makespan divided by this, so no time may reach it.
TIME_LIMIT = 1_000_000
MOST_JOBS = 20_000
MOST_UNITS = 10**9
MOST_RESOURCES = 1000
# In place of a global capacity: each project has its own stock of the resource.
LOCAL = -1


@dataclass(frozen=True)
class Job:
    """A job's successors, and for each mode a duration and a row of demands."""

    successors: tuple[int, ...]
    durations: np.ndarray
    demands: np.ndarray

    @property
    def is_dummy(self) -> bool:
        """Whether it takes neither time nor resources."""
        return not (self.durations.any() or self.demands.any())


@dataclass(frozen=True)
class Project:
    """A network of jobs. The first `renewables` of its resources are renewable."""

    name: str
    jobs: tuple[Job, ...]
    capacities: np.ndarray
    renewables: int

    @cached_property
    def order(self) -> list[int]:
        """The jobs, each after its predecessors."""
        sorter: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
        for number, job in enumerate(self.jobs):
            sorter.add(number)
            for successor in job.successors:
                sorter.add(successor, number)
        try:
            return list(sorter.static_order())
        except graphlib.CycleError as error:
            cycle = [str(number + 1) for number in error.args[1]]
            shown = cycle if len(cycle) <= 12 else [*cycle[:10], "...", cycle[-1]]
            raise InputError(
                f"{self.name}: the precedence relations have a cycle: jobs {' -> '.join(shown)}"
            ) from None

    @cached_property
    def critical_path(self) -> int:
        """The project's length with each job in its shortest mode, and no limit on resources."""
        tails = [0] * len(self.jobs)
        for number in reversed(self.order):
            job = self.jobs[number]
            longest = max((tails[successor] for successor in job.successors), default=0)
            tails[number] = int(job.durations.min()) + longest
        return max(tails)


class Instance:
    """Projects with their release dates and stated critical path durations.

    Attributes
    ----------
    is_global
        For each resource, whether all projects draw on one pool.
    capacities
        What holds for each project and resource: its own stock, or the pool's size.
    first_job
        The row of each project's first job in a schedule, and then the number of rows.
    horizon
        No job of a schedule without needless gaps ends later.
    """

    def __init__(
        self,
        name: str,
        projects: Sequence[Project],
        releases: Sequence[int],
        critical_paths: Sequence[int],
        global_capacities: Sequence[int],
    ) -> None:
        self.name = name
        self.projects = tuple(projects)
        self.releases = np.array(releases, np.int64)
        self.critical_paths = np.array(critical_paths, np.int64)
        self.renewables = projects[0].renewables
        self.is_global = np.array(global_capacities, np.int64) != LOCAL
        own = np.array([project.capacities for project in projects], np.int64)
        self.capacities = np.where(self.is_global, np.array(global_capacities, np.int64), own)
        self.first_job = np.cumsum([0, *(len(project.jobs) for project in projects)])
        self.jobs = [job for project in projects for job in project.jobs]
        self.horizon = max(releases) + sum(int(job.durations.max()) for job in self.jobs)
        if self.horizon >= TIME_LIMIT:
            raise InputError(
                f"{name}: the last release date and all jobs' longest durations add up to "
                f"{self.horizon:,}, and the limit is {TIME_LIMIT - 1:,}; use a larger unit of time"
            )

    def least_cost(self) -> float:
        """Return the cost that the instance would have with unlimited resources."""
        lengths = np.array([project.critical_path for project in self.projects])
        delay, makespan = (lengths - self.critical_paths).sum(), (self.releases + lengths).max()
        return (int(delay) * TIME_LIMIT + int(makespan)) / TIME_LIMIT

    def resource_name(self, resource: int) -> str:
        """Return PSPLIB's name for a resource, such as R1 or N2."""
        is_renewable = resource < self.renewables
        return f"R{resource + 1}" if is_renewable else f"N{resource - self.renewables + 1}"


def single_project(project: Project) -> Instance:
    """Return the instance of one project alone, released at time 0."""
    capacities = [LOCAL] * len(project.capacities)
    return Instance(project.name, [project], [0], [project.critical_path], capacities)
