"""A schedule's objectives and violations, from scratch in plain NumPy.

A schedule has a row for each job, dummies included: project, job, mode and start, all from 0.
"""

from collections.abc import Iterator

import numpy as np

from domains.common.arrays import try_array
from domains.project_scheduling.instance import TIME_LIMIT, Instance
from hyflex import InputError


class Timetable:
    """A user's schedule, checked for its form and sorted by project and job."""

    def __init__(self, instance: Instance, value: object) -> None:
        self.instance = instance
        self.rows = _sorted_rows(instance, value)
        self.projects, _, modes, self.starts = self.rows.T
        chosen = list(zip(instance.jobs, modes.tolist(), strict=True))
        self.finishes = self.starts + [job.durations[mode] for job, mode in chosen]
        self.demands = np.array([job.demands[mode] for job, mode in chosen])
        self.ends = np.maximum.reduceat(self.finishes, instance.first_job[:-1])
        self.delays = self.ends - instance.releases - instance.critical_paths

    def usage(self, resource: int, project: int | None) -> tuple[np.ndarray, np.ndarray]:
        """Return the times when the use of a renewable resource changes, and the use from each."""
        rows = slice(None) if project is None else self._rows_of(project)
        moments = np.concatenate([self.starts[rows], self.finishes[rows]])
        times, places = np.unique(moments, return_inverse=True)
        demands = self.demands[rows, resource]
        changes = np.zeros(len(times), np.int64)
        np.add.at(changes, places, np.concatenate([demands, -demands]))
        return times, np.cumsum(changes)

    def violations(self) -> list[str]:
        """Return a sentence for each broken release date, precedence and capacity."""
        return [*self._early_starts(), *self._overloads(), *self._shortages()]

    def _early_starts(self) -> Iterator[str]:
        for row, (project, job, _, start) in enumerate(self.rows.tolist()):
            if start < (release := self.instance.releases[project]):
                yield (
                    f"project {project}: job {job} starts at {start}, "
                    f"before the release date {release}"
                )
            for successor in self.instance.jobs[row].successors:
                if (following := self.starts[row - job + successor]) < self.finishes[row]:
                    yield (
                        f"project {project}: job {successor} starts at {following}, "
                        f"before its predecessor {job} ends at {self.finishes[row]}"
                    )

    def _overloads(self) -> Iterator[str]:
        instance = self.instance
        for resource in range(instance.renewables):
            is_global = instance.is_global[resource]
            for project in [None] if is_global else range(len(instance.projects)):
                owner = "global resource" if is_global else f"project {project}: resource"
                capacity = instance.capacities[project or 0, resource]
                times, used = self.usage(resource, project)
                for at in np.flatnonzero(used > capacity):
                    yield (
                        f"{owner} {instance.resource_name(resource)} has a capacity of {capacity}, "
                        f"but {used[at]} are in use from time {times[at]} to {times[at + 1]}"
                    )

    def _shortages(self) -> Iterator[str]:
        instance = self.instance
        for project, capacities in enumerate(instance.capacities):
            used = self.demands[self._rows_of(project)].sum(axis=0)
            for resource in range(instance.renewables, len(capacities)):
                if used[resource] > capacities[resource]:
                    yield (
                        f"project {project}: resource {instance.resource_name(resource)} has a "
                        f"capacity of {capacities[resource]}, but the modes use {used[resource]}"
                    )

    def _rows_of(self, project: int) -> slice:
        return slice(*self.instance.first_job[project : project + 2])


def row_fault(instance: Instance, project: int, job: int, mode: int, start: int) -> str | None:
    """Return what keeps a row from being part of a schedule, if anything does."""
    if not 0 <= project < len(instance.projects):
        return f"expected a project from 0 to {len(instance.projects) - 1}, found {project}"
    jobs = instance.projects[project].jobs
    if not 0 <= job < len(jobs):
        return f"expected a job of project {project} from 0 to {len(jobs) - 1}, found {job}"
    durations = jobs[job].durations
    if not 0 <= mode < len(durations):
        return f"expected a mode of job {job} from 0 to {len(durations) - 1}, found {mode}"
    limit = TIME_LIMIT - durations[mode]
    if not 0 <= start < limit:
        return f"expected a start from 0 to {limit - 1}, found {start}"
    return None


def _sorted_rows(instance: Instance, value: object) -> np.ndarray:
    given = try_array(value)
    is_table = given.ndim == 2 and given.shape[1] == 4 and given.dtype.kind in "iuf"
    if not is_table or not np.all((np.abs(given) < 2**53) & (given == np.floor(given))):
        raise InputError("expected a schedule: rows of whole numbers for project, job, mode, start")
    rows = given.astype(np.int64)
    for row in rows.tolist():
        if fault := row_fault(instance, *row):
            raise InputError(f"the schedule's row {row}: {fault}")
    places = instance.first_job[rows[:, 0]] + rows[:, 1]
    counts = np.bincount(places, minlength=len(instance.jobs))
    for place in np.flatnonzero(counts != 1):
        project = np.searchsorted(instance.first_job, place, side="right") - 1
        fault = f"appears {counts[place]} times" if counts[place] else "is missing"
        raise InputError(f"job {place - instance.first_job[project]} of project {project} {fault}")
    return rows[np.argsort(places)]
