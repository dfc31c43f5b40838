"""A job order and its makespan."""

import numpy as np

import hyflex


class Schedule(hyflex.Solution):
    """The order in which every machine takes the jobs."""

    def __init__(self, jobs: int) -> None:
        self.order = np.arange(jobs, dtype=np.int32)
        self.makespan = 0


@hyflex.compiled
def shift(order: np.ndarray, source: int, target: int) -> None:
    """Move the job at position `source` to position `target`."""
    job = order[source]
    part = hyflex.arrays.edit(order, min(source, target), max(source, target) + 1)
    if source < target:
        for index in range(len(part) - 1):
            part[index] = part[index + 1]
    else:
        for index in range(len(part) - 1):
            part[np.uint64(len(part) - 1 - index)] = part[np.uint64(len(part) - 2 - index)]
    order[target] = job
