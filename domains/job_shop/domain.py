"""The job shop as a model: one order of all operations, and a term that decodes it."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.common.labels import counted
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.job_shop import schedule
from domains.job_shop.drawing import draw_schedule
from domains.job_shop.instance import check_shop, random_shop, read_shop
from hyflex.arrays import fill

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class JobShop(hyflex.Model):
    """Schedule jobs that each visit machines in their own order, so that the makespan is least.

    A solution's `order` has as many items for each job as the job has operations. Wherever one of
    them stands, the job's next operation starts, as early as the job and the machine allow.

    Parameters
    ----------
    machines, times
        A row for each job: its operations' machines, from 0, and their whole times.
    heuristics
        Either "all" or "classic"; a model's heuristics are the same for both.
    """

    def __init__(self, machines: ArrayLike, times: ArrayLike, *, heuristics: str = "all") -> None:
        self.heuristics = check_heuristics(heuristics)
        self.machines, self.times = check_shop(machines, times)
        jobs, operations = self.times.shape
        self.job_of = np.repeat(np.arange(jobs, dtype=np.uint32), operations)
        self.order = hyflex.Order(jobs * operations)
        loads = np.bincount(self.machines.ravel(), self.times.ravel())
        self.lower_bound = max(loads.max(), self.times.sum(axis=1).max())
        self.done, self.job_free = np.zeros(jobs, np.uint32), np.zeros(jobs, np.int64)
        self.machine_free = np.zeros(len(loads), np.int64)

    @hyflex.minimise
    def makespan(self, plan: Any) -> int:
        fill(self.done, 0)
        fill(self.job_free, 0)
        fill(self.machine_free, 0)
        latest = 0
        for item in plan.order:
            job = self.job_of[item]
            operation = self.done[job]
            machine = self.machines[job, operation]
            end = max(self.job_free[job], self.machine_free[machine]) + self.times[job, operation]
            self.job_free[job] = self.machine_free[machine] = end
            self.done[job] += 1
            latest = max(latest, end)
        return latest

    @classmethod
    def load(cls, instance: str, *, heuristics: str = "all") -> Self:  # type: ignore[override]
        """Return the domain for a file, a benchmark such as "ft10", or "random:JOBS[:SEED]"."""
        drawn = parse_random(instance)
        return cls(*(random_shop(*drawn) if drawn else read_shop(instance)), heuristics=heuristics)

    def summary(self) -> str:
        return f"{counted(len(self.times), 'job')} on {counted(len(self.machine_free), 'machine')}"

    def to_frame(self, solution: Any) -> "pd.DataFrame":
        """Return a row for each operation, with its job, its machine, its start and its end."""
        return schedule.to_frame(self.machines, self.times, self.as_answer(solution).order)

    def from_frame(self, frame: "pd.DataFrame") -> Any:
        return self.as_answer({"order": schedule.from_frame(self.times, frame)})

    def draw(self, solution: Any, axes: "Axes") -> None:
        draw_schedule(self.to_frame(solution), axes)
