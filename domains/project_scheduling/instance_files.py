"""The challenge's instance files, which name a PSPLIB file for each project."""

import os
from pathlib import Path
from typing import NamedTuple

from domains.common.sources import naming_foreign_formats
from domains.project_scheduling.instance import (
    LOCAL,
    MOST_JOBS,
    MOST_RESOURCES,
    MOST_UNITS,
    TIME_LIMIT,
    Instance,
    Project,
    single_project,
)
from domains.project_scheduling.patterson_files import is_patterson, read_patterson
from domains.project_scheduling.psplib_files import read_project
from hyflex import files

TAKES = "a MISTA 2013 file, a PSPLIB or Patterson file, or random:JOBS[:SEED]"


class _Entry(NamedTuple):
    release: int
    critical_path: int
    file: Path


def read_instance(path: files.FilePath) -> Instance:
    """Read a challenge instance, or a PSPLIB or Patterson file as a single project."""
    with naming_foreign_formats(path, TAKES):
        return _read_instance(path)


def _read_instance(path: files.FilePath) -> Instance:
    lines = files.read_lines(path, comments=("#",))
    if _is_psplib(lines):
        return single_project(read_project(path))
    if is_patterson(lines):
        return single_project(read_patterson(path))
    entries = _read_entries(lines)
    projects, jobs = [], 0
    for entry in entries:
        read = read_patterson if files.suffix(entry.file) == ".rcp" else read_project
        projects.append(read(entry.file))
        jobs = files.check_size(path, "jobs", jobs + len(projects[-1].jobs), MOST_JOBS)
    releases, critical_paths, _ = zip(*entries, strict=True)
    capacities = _read_global_capacities(lines.numbers(), projects)
    return Instance(str(path), projects, releases, critical_paths, capacities)


def files_of_instance(path: files.FilePath) -> list[Path]:
    """Return the instance's own file, and each project file once."""
    with naming_foreign_formats(path, TAKES):
        lines = files.read_lines(path, comments=("#",))
        is_alone = _is_psplib(lines) or is_patterson(lines)
        named = [] if is_alone else [entry.file for entry in _read_entries(lines)]
    return list(dict.fromkeys([Path(path), *named]))


def _is_psplib(lines: files.Lines) -> bool:
    first = lines.peek()
    is_ruled = first is not None and first.text.startswith("*")
    return is_ruled or files.suffix(lines.path) in (".mm", ".sm")


def _read_entries(lines: files.Lines) -> list[_Entry]:
    waiting: list[files.Line] = []

    def take(what: str, is_path: bool = False) -> files.Line:
        """Take the next word, or a path alone on its line, which may then hold spaces."""
        if not waiting:
            line = lines.take(what)
            words = [line.text] if is_path else line.fields
            waiting.extend(files.Line(line.path, line.number, word, [word]) for word in words)
        return waiting.pop(0)

    def take_integer(what: str, low: int, high: int) -> int:
        return take(what).integer(0, what, low, high)

    entries = []
    for _ in range(take_integer("the number of projects", 1, MOST_JOBS)):
        release = take_integer("a release date", 0, TIME_LIMIT - 1)
        critical_path = take_integer("a critical path duration", 0, TIME_LIMIT - 1)
        entries.append(_Entry(release, critical_path, _locate(take("a project file", True))))
    if waiting:
        raise waiting[0].error("expected the number of resources on a line of its own")
    return entries


def _locate(line: files.Line) -> Path:
    named = Path(os.path.expanduser(line.path)).parent / line.text.replace("\\", "/")
    for candidate in (named, Path(f"{named}.gz")):
        if os.path.isfile(candidate):
            return candidate
    raise line.error(f"expected a project file, but there is no file {named}")


def _read_global_capacities(numbers: files.Numbers, projects: list[Project]) -> list[int]:
    count = numbers.integer("the number of resources", 0, 2 * MOST_RESOURCES)
    renewables = projects[0].renewables
    for project in projects:
        if (found := len(project.capacities)) != count:
            raise numbers.error(f"{count} resources are announced, but {project.name} has {found}")
        if project.renewables != renewables:
            raise numbers.error(
                f"{project.name} has {project.renewables} renewable resources, "
                f"but {projects[0].name} has {renewables}"
            )
    capacities = numbers.integers(count, "a global capacity, or -1", LOCAL, MOST_UNITS).tolist()
    if any(capacity != LOCAL for capacity in capacities[renewables:]):
        raise numbers.error("global non-renewable resources are not supported; write -1 for them")
    numbers.expect_end()
    return capacities
