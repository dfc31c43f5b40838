"""A schedule as a table of the real activities, numbered from 1 as in the instance's files."""

import numpy as np

from domains.project_scheduling.evaluation import Timetable
from domains.project_scheduling.instance import TIME_LIMIT, Instance
from hyflex import InputError, files


def schedule_columns(timetable: Timetable) -> dict[str, np.ndarray]:
    """Return the columns. The dummies, which take neither time nor resources, are left out."""
    is_real = np.array([not job.is_dummy for job in timetable.instance.jobs])
    projects, jobs, modes, starts = timetable.rows[is_real].T
    return {
        "project": projects + 1,
        "activity": jobs + 1,
        "mode": modes + 1,
        "start": starts,
        "finish": timetable.finishes[is_real],
    }


def read_schedule_table(instance: Instance, table: files.Table) -> np.ndarray:
    """Return a schedule's rows. Each dummy starts as early as it can."""
    given, rows = _given_rows(instance, table), []
    for number, project in enumerate(instance.projects):
        earliest = np.full(len(project.jobs), instance.releases[number])
        for index in project.order:
            job = project.jobs[index]
            if not job.is_dummy and (number, index) not in given:
                raise InputError(
                    f"{table.path}: expected a row for activity {index + 1} of project "
                    f"{number + 1}, found none"
                )
            mode, start = given.get((number, index), (0, earliest[index]))
            np.maximum.at(earliest, list(job.successors), start + job.durations[mode])
            rows.append([number, index, mode, start])
    return Timetable(instance, rows).rows


def _given_rows(instance: Instance, table: files.Table) -> dict[tuple[int, int], tuple[int, int]]:
    """Return the mode and the start by project and job, all from 0."""
    columns = [table.column(name) for name in ("project", "activity", "mode", "start")]
    given = {}
    for row in table.rows:
        project = row.integer(columns[0], "a project", 1, len(instance.projects)) - 1
        jobs = instance.projects[project].jobs
        job = row.integer(columns[1], "an activity", 1, len(jobs)) - 1
        mode = row.integer(columns[2], "a mode", 1, len(jobs[job].durations)) - 1
        if (project, job) in given:
            raise row.error(f"activity {job + 1} of project {project + 1} appears twice")
        given[project, job] = mode, row.integer(columns[3], "a start", 0, TIME_LIMIT - 1)
    return given
