"""An order of operations as a table of starts and ends, and back. The table counts from 1."""

from typing import TYPE_CHECKING

import numpy as np

from domains.common.labels import read_answer_table
from domains.common.presenting import make_frame
from hyflex import InputError

if TYPE_CHECKING:
    import pandas as pd


def to_frame(machines: np.ndarray, times: np.ndarray, order: np.ndarray) -> "pd.DataFrame":
    """Return the operations in the order in which they are scheduled."""
    done, job_free = [0] * len(times), [0] * len(times)
    machine_free: dict[int, int] = {}
    rows = []
    for job in (order // times.shape[1]).tolist():
        machine = int(machines[job, done[job]])
        start = max(job_free[job], machine_free.get(machine, 0))
        job_free[job] = machine_free[machine] = start + int(times[job, done[job]])
        done[job] += 1
        rows.append((job + 1, done[job], machine + 1, start, job_free[job]))
    return make_frame(rows, ["job", "operation", "machine", "start", "end"])


def from_frame(times: np.ndarray, frame: "pd.DataFrame") -> np.ndarray:
    """Return the order of the starts."""
    table = read_answer_table(frame)
    job, operation, start = (table.column(name) for name in ("job", "operation", "start"))
    jobs = np.array([row.integer(job, "a job", 1, len(times)) for row in table.rows])
    operations = [row.integer(operation, "an operation", 1, times.shape[1]) for row in table.rows]
    items, starts = (jobs - 1) * times.shape[1] + operations - 1, table.reals(start, "a start")
    if not np.array_equal(np.sort(items), np.arange(times.size)):
        raise InputError(f"the table must have each operation of the {len(times)} jobs once")
    # An operation of no length may start together with the next on its machine.
    return items[np.lexsort((items, starts + times.ravel()[items], starts))]
