"""The flow shop files of Taillard, the OR-Library and HyFlex."""

import warnings

import numpy as np

from domains.common.options import choose_problem
from domains.flow_shop.instance import LONGEST_TOTAL, check_shape, check_times
from hyflex import InputError, files

_TIME = "a processing time"
# HyFlex's own files run on for hundreds of numbers. A few too many are a mistake.
_FEWEST_LEFTOVERS = 20


def read_times(
    path: files.FilePath, problem: str | int | None, rows: str | None, header: bool | None
) -> np.ndarray:
    """Return the times, with a row for each job. `FlowShop.load` describes the options."""
    source = files.read_lines(path, comments=("#",))
    lines = [source.take("the numbers of jobs and machines, or a row of times"), *source]
    if header or (header is None and not _is_bare_table(lines, rows)):
        problems = _read_problems(lines, rows)
    else:
        table = _read_bare_table(lines)
        problems = {"1": table if rows == "jobs" else table.T}
    times = choose_problem(path, problems, problem)
    try:
        return check_times(times)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _is_text(line: files.Line) -> bool:
    """Tell a heading from a row of numbers, even one with a typing error."""
    numbers = sum(word.lstrip("+-")[:1].isdigit() for word in line.fields)
    return 2 * numbers <= len(line.fields) and not line.text[0].isdigit()


def _is_bare_table(lines: list[files.Line], rows: str | None) -> bool:
    """A header has the jobs and machines, and perhaps a seed and bounds."""
    if any(map(_is_text, lines)):
        return False
    first, width = lines[0], len(lines[0].fields)
    if not 2 <= width <= 5:
        return True
    is_even = all(len(line.fields) == width for line in lines)
    # Without `rows`, two columns could be a two-machine file that was cut short.
    if (width in (2, 5) and not is_even) or (width == 2 and rows is None):
        return False
    count = sum(len(line.fields) for line in lines[1:])
    jobs, machines = first.integer(0, _TIME), first.integer(1, _TIME)
    is_trivial = width in (3, 4) and min(jobs, machines) < 2
    if not count or is_trivial or count not in (jobs * machines, 2 * jobs * machines):
        return True
    if is_even and width > 2:
        warnings.warn(
            f"{first.where}: taken for the numbers of jobs and machines, as they match the rest; "
            "if these are times, give the option header=false",
            stacklevel=1,
        )
    return False


def _read_bare_table(lines: list[files.Line]) -> np.ndarray:
    width, last = len(lines[0].fields), lines[-1]
    if len(lines) > 2 and len(last.fields) >= width + max(width // 2, _FEWEST_LEFTOVERS):
        last.fields = last.fields[:width]
    for line in lines:
        line.expect_fields(width, "processing times, as on the first line")
    table = np.array([line.integers(_TIME, 0, LONGEST_TOTAL) for line in lines])
    for edge, name in ((table[:, 0], "column"), (table[0], "line")):
        if len(edge) > 3 and np.all(np.diff(edge) == 1):
            warnings.warn(
                f"{lines[0].path}: the first {name} counts up, but is read as times; a .csv table "
                "has the options columns and header to leave it out",
                stacklevel=1,
            )
    return table


def _read_problems(lines: list[files.Line], rows: str | None) -> dict[str, np.ndarray]:
    """Read each header and its times. The OR-Library names a problem with "instance NAME"."""
    problems: dict[str, np.ndarray] = {}
    blocks: list[tuple[str, list[files.Line]]] = []
    name, is_open = "", False
    for line in lines:
        if not _is_text(line):
            if not is_open:
                blocks.append((name or str(len(blocks) + 1), []))
            blocks[-1][1].append(line)
            name, is_open = "", True
        elif len(line.fields) == 2 and line.fields[0].lower() == "instance":
            name, is_open = line.fields[1], False
        # Taillard's files have a heading between the header and the times.
        elif is_open and len(blocks[-1][1]) > 1:
            is_open = False
    if not blocks:
        raise lines[0].unexpected("the numbers of jobs and machines, or a row of times")
    for name, (header, *body) in blocks:
        if name in problems:
            raise header.error(f"two problems are named {name!r}")
        problems[name] = _read_problem(header, body, rows)
    return problems


def _read_problem(header: files.Line, body: list[files.Line], rows: str | None) -> np.ndarray:
    if not 2 <= len(header.fields) <= 5:
        raise header.unexpected("the numbers of jobs and machines")
    jobs = header.integer(0, "the number of jobs", low=1)
    machines = header.integer(1, "the number of machines", low=1)
    check_shape(header.where, jobs, machines)
    values = np.array([each for line in body for each in line.integers(_TIME, 0, LONGEST_TOTAL)])
    if len(values) == 2 * jobs * machines and len(body) == jobs:
        return _read_pairs(body, machines)
    if len(values) != jobs * machines:
        raise (body or [header])[-1].error(
            f"expected {jobs * machines:,} times for {jobs:,} jobs on {machines:,} machines, "
            f"or as many pairs of machine and time, but found {len(values):,} numbers "
            "(for a table without a header, give the option rows=jobs or rows=machines)"
        )
    is_job_per_line = len(body) == jobs != machines if rows is None else rows == "jobs"
    width = machines if is_job_per_line else jobs
    if len(body) * width == len(values):
        for line in body:
            line.expect_fields(width, "processing times")
    return values.reshape(-1, width) if is_job_per_line else values.reshape(-1, width).T


def _read_pairs(body: list[files.Line], machines: int) -> np.ndarray:
    """Read a line for each job, with the machine before each time."""
    times = []
    for line in body:
        line.expect_fields(2 * machines, "a machine and a time, for each machine")
        values = line.integers(_TIME)
        if values[::2] not in (list(range(machines)), list(range(1, machines + 1))):
            raise line.error("expected the machines in rising order; job shops are not supported")
        times.append(values[1::2])
    return np.array(times)
