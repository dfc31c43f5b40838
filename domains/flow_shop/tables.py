"""Processing times as a table, and a schedule as one."""

import re
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from domains.common.labels import naming_columns, read_answer_table
from domains.common.presenting import make_frame
from domains.common.table_options import open_table, without_gaps
from domains.flow_shop.instance import LONGEST_TOTAL, Instance, check_times, finish_times
from hyflex import InputError, files
from hyflex.files.cells import counts_up
from hyflex.files.frames import is_frame
from hyflex.files.layout import is_total_heading, simplify

if TYPE_CHECKING:
    import pandas as pd

TIME = "a processing time"
# Headings of what planners keep beside the times.
_NOT_TIMES = re.compile(
    r"\b(due|deadline|date|release|priority|weight|quantity|qty|price|cost|rank|position|sequence"
    r"|total|sum|mean|average|makespan|row)\b"
)
# Fewer numbers than this count up, or add up, by chance too often to refuse a table for it.
_FEWEST_SURE = 4


def read_shop(
    source: Any,
    rows: str | None,
    columns: object = None,
    header: bool | None = None,
    sheet: str | int | None = None,
) -> Instance:
    """Return the instance in a file or a DataFrame. `FlowShop.load` describes the options."""
    table = open_table(source, header, sheet)
    if columns is None and None not in (table.find_column("job"), table.find_column("machine")):
        return _read_operations(table)
    if rows is None and not is_frame(source):
        raise InputError(
            f"{table.path}: a table does not show what its rows are for; "
            "give the option rows=jobs or rows=machines"
        )
    if len(table.rows) > 1 and any(map(is_total_heading, table.rows[-1].fields)):
        table = replace(table, rows=table.rows[:-1])
    chosen = _time_columns(table) if columns is None else table.choose_columns("columns", columns)
    times = np.array(
        [[row.integer(at, TIME, 0, LONGEST_TOTAL) for at in chosen] for row in table.rows]
    )
    if columns is None and (table.header or not is_frame(source)):
        _check_edges(table, chosen, times, is_header_known=header is not None)
    down, across = table.labels(chosen), [table.name(at) for at in chosen] if table.header else None
    across = None if across and counts_up(across, starts=(0,)) else across
    source_words = naming_columns(table, chosen)
    if rows == "machines" or (rows is None and table.find_column("machine") is not None):
        return Instance(check_times(times.T), across, down, source_words)
    return Instance(check_times(times), down, across, source_words)


def _time_columns(table: files.Table) -> list[int]:
    """Return the columns that are neither labels nor totals, unless one looks out of place."""
    # Times with a unit, such as "5 min", are to be refused and not taken for labels.
    labels = [at for at in table.label_columns() if not (at and _has_units(table, at))]
    chosen = without_gaps(table, [at for at in range(table.width) if at not in labels])
    chosen = [at for at in chosen if not is_total_heading(table.name(at))]
    if not chosen:
        raise table.rows[0].unexpected("processing times, or else the option columns")
    stems = [re.sub(r"\d+", "0", table.name(at)) for at in chosen]
    usual = max(stems, key=stems.count) if len(stems) < 1000 else stems[len(stems) // 2]
    is_series = "0" in usual and stems.count(usual) >= max(2, len(stems) - 2)
    for column, stem in zip(chosen, stems, strict=True):
        if _NOT_TIMES.search(simplify(table.name(column))) or (is_series and stem != usual):
            raise _doubt(table, chosen, column, "is headed unlike a machine or a job")
    return chosen


def _has_units(table: files.Table, column: int) -> bool:
    return all(
        re.fullmatch(r"[\d.,]+ ?(s|sec|m|min|mins|h|hr|hrs)", text) for text in table.texts(column)
    )


def _check_edges(
    table: files.Table, chosen: list[int], times: np.ndarray, is_header_known: bool
) -> None:
    """Speak up about a first row or column that counts up, and a last that holds sums."""
    doubts = []
    if chosen[0] == 0 and (count := _counted(times[:, 0])):
        doubts.append((count, _doubt(table, chosen, 0, "counts up, as the rows' numbers would")))
    if count := _summed(times.T):
        doubts.append((count, _doubt(table, chosen, chosen[-1], "is the sum of the others")))
    if not (table.header or is_header_known) and times[0, 0] == 1 and (count := _counted(times[0])):
        advice = "give the option header=true or header=false"
        doubts.append((count, table.rows[0].error(f"this row may number the columns; {advice}")))
    if count := _summed(times):
        advice = "remove it, or name the columns of times in the option columns to keep it"
        doubts.append((count, table.rows[-1].error(f"this row is the sum of the others; {advice}")))
    for count, doubt in doubts:
        if count >= _FEWEST_SURE:
            raise doubt
        warnings.warn(f"read as times, although {doubt}", stacklevel=1)


def _counted(values: np.ndarray) -> int:
    """Return the weight of the evidence that these are row numbers, or 0 if there is none."""
    if len(values) < 3 or np.any(np.diff(values) != 1):
        return 0
    return len(values) + (not 1 <= values[0] < 100)


def _summed(lines: np.ndarray) -> int:
    """Return the weight of the evidence that the last line is a total, or 0 if there is none."""
    is_total = len(lines) > 2 and lines[-1].any() and np.array_equal(lines[:-1].sum(0), lines[-1])
    return lines.shape[1] + 1 if is_total and lines.shape[1] > 1 else 0


def _doubt(table: files.Table, chosen: list[int], column: int, reason: str) -> InputError:
    others = ",".join(table.name(at) for at in chosen if at != column)
    example = f", as in columns={others}" if 0 < len(others) < 60 else ""
    return InputError(
        f"{table.path}: the column {table.name(column)} {reason}; "
        f"name the columns of times in the option columns{example}"
    )


def _read_operations(table: files.Table) -> Instance:
    """Read a row for each job and machine. The machines come in the order of their first rows."""
    ends = table.column("job"), table.column("machine")
    column = table.column("time", "processing time", "duration")
    jobs, machines = (
        {name: at for at, name in enumerate(dict.fromkeys(table.texts(end)))} for end in ends
    )
    files.check_size(table.path, "operations", len(jobs) * len(machines))
    times, visited = np.zeros((len(jobs), len(machines))), np.full(len(jobs), -1)
    for row in table.rows:
        job, machine = jobs[row.fields[ends[0]]], machines[row.fields[ends[1]]]
        if machine != visited[job] + 1:
            raise row.error("expected every job to visit the same machines in the same order")
        visited[job], times[job, machine] = machine, row.integer(column, TIME, 0, LONGEST_TOTAL)
    if visited.min() < len(machines) - 1:
        raise InputError(f"{table.path}: job {list(jobs)[visited.argmin()]} lacks a machine's time")
    return Instance(
        check_times(times), list(jobs), list(machines), naming_columns(table, [*ends, column])
    )


def to_frame(instance: Instance, order: np.ndarray) -> "pd.DataFrame":
    """Return a row for each job on each machine, with its start and its end."""
    machines = instance.times.shape[1]
    ends = finish_times(instance.times, order)
    on_machines = instance.machines.columns(np.tile(np.arange(machines), len(order)))
    return make_frame(
        {
            "position": np.arange(1, len(order) + 1).repeat(machines),
            **instance.jobs.columns(order.repeat(machines)),
            "machine": on_machines["machine"],
            "start": (ends - instance.times[order]).ravel(),
            "end": ends.ravel(),
        }
    )


def from_frame(instance: Instance, frame: object) -> np.ndarray:
    """Return the jobs by their position, or else in the order of their first rows."""
    table = read_answer_table(frame)
    jobs = instance.jobs.indices(table)
    if table.find_column("machine") is None:
        return jobs
    return jobs[np.sort(np.unique(jobs, return_index=True)[1])]
