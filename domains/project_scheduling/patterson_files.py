"""Patterson's project files (.rcp): one mode for each job, and only renewable resources."""

from domains.project_scheduling.instance import (
    MOST_JOBS,
    MOST_RESOURCES,
    MOST_UNITS,
    TIME_LIMIT,
    Job,
    Project,
)
from hyflex import files


def is_patterson(lines: files.Lines) -> bool:
    """Tell by the ending, or by a first line of two numbers and no name of a project file."""
    if files.suffix(lines.path) == ".rcp":
        return True
    first = lines.peek()
    if first is None or len(first.fields) != 2:
        return False
    return all(line.is_numeric() for line in files.read_lines(lines.path, comments=("#",)))


def read_patterson(path: files.FilePath) -> Project:
    """Read one project, whatever the line breaks."""
    numbers = files.read_numbers(path, comments=("#",))
    count = numbers.integer("the number of activities", low=1)
    files.check_size(numbers.where, "activities", count, MOST_JOBS)
    resources = numbers.integer("the number of resources", 0, MOST_RESOURCES)
    capacities = numbers.integers(resources, "a capacity", 0, MOST_UNITS)
    jobs = []
    for number in range(1, count + 1):
        of_job = f"of activity {number}"
        duration = numbers.integers(1, f"the duration {of_job}", 0, TIME_LIMIT - 1)
        demands = numbers.integers(resources, f"a demand {of_job}", 0, MOST_UNITS)
        announced = numbers.integer(f"the number of successors {of_job}", 0, count)
        successors = numbers.integers(announced, f"a successor {of_job}", 1, count) - 1
        jobs.append(Job(tuple(sorted(set(successors.tolist()))), duration, demands[None]))
    numbers.expect_end()
    return Project(str(path), tuple(jobs), capacities, resources)
