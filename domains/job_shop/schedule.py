"""An order of operations as a table of starts and ends, and back. All counts from 1 there."""

from typing import TYPE_CHECKING

import numpy as np

from hyflex import InputError, files

if TYPE_CHECKING:
    import pandas as pd


def to_frame(machines: np.ndarray, times: np.ndarray, order: np.ndarray) -> "pd.DataFrame":
    """Return the operations in the order in which they are scheduled."""
    import pandas as pd

    done, job_free = [0] * len(times), [0] * len(times)
    machine_free: dict[int, int] = {}
    rows = []
    for job in (order // times.shape[1]).tolist():
        machine = int(machines[job, done[job]])
        start = max(job_free[job], machine_free.get(machine, 0))
        job_free[job] = machine_free[machine] = start + int(times[job, done[job]])
        done[job] += 1
        rows.append((job + 1, done[job], machine + 1, start, job_free[job]))
    return pd.DataFrame(rows, columns=["job", "operation", "machine", "start", "end"])


def from_frame(times: np.ndarray, frame: "pd.DataFrame") -> np.ndarray:
    """Return the order of the starts."""
    table = files.read_table(frame)
    jobs, operations, starts = (
        table.reals(table.column(name), f"a {name}") for name in ("job", "operation", "start")
    )
    items = (jobs - 1) * times.shape[1] + operations - 1
    is_known = np.all((operations >= 1) & (operations <= times.shape[1]))
    if not (is_known and np.array_equal(np.sort(items), np.arange(times.size))):
        raise InputError(f"the table must have each operation of the {len(times)} jobs once")
    items = items.astype(np.int64)
    # An operation of no length may start together with the next on its machine.
    return items[np.lexsort((items, starts + times.ravel()[items], starts))]
