"""The challenge's solution files: a line for each job with its project, number, mode and start."""

import numpy as np

from domains.project_scheduling.evaluation import Timetable, row_fault
from domains.project_scheduling.instance import Instance
from hyflex import InputError, files


def read_schedule(instance: Instance, path: files.FilePath) -> np.ndarray:
    """Read a schedule, whose lines may come in any order."""
    lines = files.read_lines(path, comments=("#",), separators=",;")
    rows: dict[tuple[int, int], list[int]] = {}
    for line in (lines.take("a job's project, number, mode and start"), *lines):
        line.expect_fields(4, "project, job, mode and start")
        project, job, _, _ = row = line.integers("a whole number")
        if fault := row_fault(instance, *row):
            raise line.error(fault)
        if rows.setdefault((project, job), row) is not row:
            raise line.error(f"job {job} of project {project} appears twice")
    try:
        return Timetable(instance, list(rows.values())).rows
    except InputError as error:
        raise InputError(f"{path}, line {line.number}: the file ends, but {error}") from None


def write_schedule(timetable: Timetable, path: files.FilePath) -> None:
    """Write a schedule."""
    lines = (" ".join(map(str, row)) + "\n" for row in timetable.rows.tolist())
    files.write_text(path, "".join(lines))
