"""The instance as flat arrays for compiled code."""

import numpy as np

import hyflex
from domains.project_scheduling.feasibility import affordable_choice, usable_modes
from domains.project_scheduling.instance import Instance, Project
from hyflex.kit import RaggedLists


class Links(RaggedLists):
    """Each activity's predecessors, or its successors.

    Each list is padded to a multiple of three with a number that is no activity's. PSPLIB's lists
    hold three at most, so a loop over triples runs once and its end is never mispredicted.
    """

    def __init__(self, lists: list[list[int]]) -> None:
        nobody = len(lists)
        padded = [each + [nobody] * (-len(each) % 3 if each else 3) for each in lists]
        super().__init__(padded, np.uint32)

    @hyflex.compiled(inline=True)
    def highest(self, activity: int, values: np.ndarray) -> int:
        """Return the highest value among the linked activities. The padding's comes last."""
        others, index = self.items, np.uint64(activity)
        highest, at, stop = values[-1], self.starts[index], self.starts[index + np.uint64(1)]
        while True:
            one, two, three = others[at], others[at + np.uint32(1)], others[at + np.uint32(2)]
            highest = max(highest, values[one], values[two], values[three])
            at += np.uint32(3)
            if at >= stop:
                return highest

    def has(self, activity: int, other: int) -> bool:
        """Tell whether `other` is in an activity's list."""
        for at in self.places(activity):
            if self.at(at) == other:
                return True
        return False


class Network(hyflex.Constant):
    """The activities, which are the jobs without the dummy source and sink, and their modes.

    Activities are numbered project by project, each after its predecessors. So sorting them by
    start and then by number gives a feasible sequence. The usable modes of all activities are
    numbered in one series.

    Attributes
    ----------
    rows, mode_numbers
        An activity's row in a user's schedule, and a mode's number there.
    due
        The sum of the release dates and critical paths: the projects' ends less this is the delay.
    loads
        The time for which a mode would fill the contested resources, on average.
    safe_modes
        A choice that the non-renewable stocks allow.
    """

    def __init__(self, instance: Instance) -> None:
        self.projects = len(instance.projects)
        jobs = [_activities_of(project) for project in instance.projects]
        self.first_activity = np.cumsum([0, *map(len, jobs)])
        self.size = int(self.first_activity[-1])
        self.project: np.ndarray = np.repeat(np.arange(self.projects), list(map(len, jobs)))
        self.rows = instance.first_job[self.project] + np.concatenate(jobs)
        self.releases = instance.releases[self.project]
        self.due = int(instance.releases.sum() + instance.critical_paths.sum())
        self.horizon = instance.horizon
        self._link(instance)
        self._list_modes(instance)
        self._weigh_modes(instance)
        self.stocks = np.ascontiguousarray(instance.capacities[:, instance.renewables :])
        self.safe_modes = self.first_mode[:-1].astype(np.uint32)
        needs = np.split(self.consumption, self.first_mode[1:-1])
        for number, project in enumerate(instance.projects):
            own = slice(*self.first_activity[number : number + 2])
            choice = affordable_choice(needs[own], self.stocks[number], project.name)
            self.safe_modes[own] += np.array(choice, np.uint32)

    def activities(self, project: int) -> range:
        """Return a project's activities."""
        return range(self.first_activity[project], self.first_activity[project + 1])

    def random_activity(self, project: int, rng: hyflex.Rng) -> int:
        """Return one of a project's activities."""
        return rng.integers(self.first_activity[project], self.first_activity[project + 1])

    def random_mode(self, activity: int, rng: hyflex.Rng) -> int:
        """Return one of an activity's modes."""
        return rng.integers(self.first_mode[activity], self.first_mode[activity + 1])

    def _link(self, instance: Instance) -> None:
        activity_at = {row: activity for activity, row in enumerate(self.rows.tolist())}
        before: list[list[int]] = [[] for _ in self.rows]
        after: list[list[int]] = [[] for _ in self.rows]
        for row, activity in activity_at.items():
            for successor in instance.jobs[row].successors:
                other = activity_at.get(instance.first_job[self.project[activity]] + successor)
                if other is not None:
                    after[activity].append(other)
                    before[other].append(activity)
        self.predecessors, self.successors = Links(before), Links(after)

    def _list_modes(self, instance: Instance) -> None:
        usable = [each for at in range(self.projects) for each in usable_modes(instance, at)]
        chosen = [(instance.jobs[row], usable[row]) for row in self.rows]
        counts = [len(modes) for _, modes in chosen]
        self.first_mode = np.cumsum([0, *counts])
        self.mode_project = np.repeat(self.project, counts)
        self.mode_numbers = np.concatenate([modes for _, modes in chosen])
        self.durations = np.concatenate([job.durations[modes] for job, modes in chosen])
        demands = np.concatenate([job.demands[modes] for job, modes in chosen])
        self.demands = demands[:, : instance.renewables] * (self.durations > 0)[:, None]
        self.consumption = np.ascontiguousarray(demands[:, instance.renewables :])
        self.longest = int(self.durations.max())

    def _weigh_modes(self, instance: Instance) -> None:
        self.capacities = np.ascontiguousarray(instance.capacities[:, : instance.renewables])
        self.is_global = instance.is_global[: instance.renewables].copy()
        contested = self.is_global if self.is_global.any() else ~self.is_global
        shares = self.demands / np.maximum(self.capacities[self.mode_project], 1)
        self.loads = self.durations * shares[:, contested].sum(axis=1) / max(contested.sum(), 1)


def _activities_of(project: Project) -> list[int]:
    """Return the jobs to schedule. A dummy between two jobs stays, as it carries precedences."""
    followers = {successor for job in project.jobs for successor in job.successors}
    kept = [
        number
        for number in project.order
        if not project.jobs[number].is_dummy
        or (number in followers and project.jobs[number].successors)
    ]
    return kept or project.order[:1]
