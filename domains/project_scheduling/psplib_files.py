"""PSPLIB's project files, multi-mode (.mm) and single-mode (.sm), after Kolisch and Sprecher."""

import numpy as np

from domains.project_scheduling.instance import (
    MOST_JOBS,
    MOST_RESOURCES,
    MOST_UNITS,
    TIME_LIMIT,
    Job,
    Project,
)
from hyflex import files

_MOST_MODES = 1000
_RULES = ("*", "--")


def read_project(path: files.FilePath) -> Project:
    """Read one project. Its horizon, due date and tardiness cost play no part."""
    lines = files.read_lines(path, comments=_RULES)
    count, renewables, resources = _read_header(lines)
    _skip_titles(lines)
    relations = [_read_relations(lines, number, count) for number in range(1, count + 1)]
    _take_heading(lines, "REQUESTS/DURATIONS")
    jobs = []
    for number, (modes, successors) in enumerate(relations, 1):
        rows = np.array([_read_mode(lines, number, mode + 1, resources) for mode in range(modes)])
        jobs.append(Job(successors, rows[:, 0], rows[:, 1:]))
    _take_heading(lines, "RESOURCE AVAILABILITIES")
    capacities = []
    if resources:
        line = lines.take("the resources' capacities")
        line.expect_fields(resources, "a capacity for each resource")
        capacities = line.integers("a capacity", 0, MOST_UNITS)
    lines.expect_end()
    return Project(str(path), tuple(jobs), np.array(capacities, np.int64), renewables)


def _read_header(lines: files.Lines) -> tuple[int, int, int]:
    """Return the numbers of jobs, of renewable resources and of all resources."""
    jobs = renewables = others = 0
    while not _is_heading(line := lines.take("PRECEDENCE RELATIONS"), "PRECEDENCE RELATIONS"):
        key, _, value = line.text.partition(":")
        key = _letters(key)
        entry = files.Line(line.path, line.number, line.text, value.split())
        if key.startswith("jobs"):
            jobs = entry.integer(0, "the number of jobs", low=1)
            files.check_size(line.where, "jobs", jobs, MOST_JOBS)
        elif key == "renewable":
            renewables = entry.integer(0, "the number of resources", 0, MOST_RESOURCES)
        elif key == "nonrenewable":
            others = entry.integer(0, "the number of resources", 0, MOST_RESOURCES)
        elif key == "doublyconstrained" and entry.integer(0, "the number of resources"):
            raise line.error("doubly constrained resources are not supported")
        elif key == "projects" and entry.integer(0, "the number of projects") != 1:
            raise line.error("several projects in one PSPLIB file are not supported")
    if not jobs:
        raise line.error("expected a line such as 'jobs (incl. supersource/sink ): 12' before this")
    return jobs, renewables, renewables + others


def _read_relations(lines: files.Lines, number: int, count: int) -> tuple[int, tuple[int, ...]]:
    """Return a job's number of modes and its successors."""
    line = lines.take(what := f"the precedence relations of job {number}")
    if not line.is_numeric() or line.integer(0, "a job's number") != number:
        raise line.unexpected(what)
    modes = line.integer(1, "the number of modes", 1, _MOST_MODES)
    announced = line.integer(2, "the number of successors", 0, count)
    line.expect_fields(3 + announced, f"the job, two counts and {announced} successors")
    successors = line.integers("a successor", 1, count, start=3)
    return modes, tuple(sorted({successor - 1 for successor in successors}))


def _read_mode(lines: files.Lines, number: int, mode: int, resources: int) -> list[int]:
    """Return a mode's duration and demands. Only a job's first mode has to repeat its number."""
    line = lines.take(what := f"mode {mode} of job {number}")
    labels = [number, mode] if mode == 1 or len(line.fields) == resources + 3 else [mode]
    if not line.is_numeric() or line.integers("a whole number")[: len(labels)] != labels:
        raise line.unexpected(what)
    line.expect_fields(len(labels) + 1 + resources, f"{what}, its duration and {resources} demands")
    duration = line.integer(len(labels), "a duration", 0, TIME_LIMIT - 1)
    return [duration, *line.integers("a demand", 0, MOST_UNITS, start=len(labels) + 1)]


def _take_heading(lines: files.Lines, heading: str) -> None:
    if not _is_heading(line := lines.take(heading), heading):
        raise line.unexpected(heading)
    _skip_titles(lines)


def _skip_titles(lines: files.Lines) -> None:
    line = lines.peek()
    if line is not None and line.text[0].isalpha():
        lines.take("the columns' titles")


def _is_heading(line: files.Line, heading: str) -> bool:
    return _letters(line.text) == _letters(heading)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.lower()))
