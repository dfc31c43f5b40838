"""The processing times: checking, generating, and scheduling an order from scratch."""

import csv
from dataclasses import dataclass
from functools import cached_property
from importlib import resources

import numpy as np
from numpy.typing import ArrayLike

from domains.common.arrays import try_floats
from domains.common.labels import Labels
from hyflex import InputError, files

LONGEST_TOTAL = 2**31 - 1
_BYTES_PER_OPERATION = 100
_RANDOM_MACHINES = 20
_MODULUS, _MULTIPLIER = 2**31 - 1, 16807

with (resources.files("domains.flow_shop") / "taillard.csv").open(encoding="utf-8") as _stream:
    # The sizes and seeds of Taillard's (1993) instances, from which his generator makes them.
    TAILLARD = {row["name"]: row for row in csv.DictReader(_stream)}


@dataclass(frozen=True, eq=False)
class Instance:
    """The times, with a row for each job, and the user's names. `source` is for the summary."""

    times: np.ndarray
    job_names: list[str] | None = None
    machine_names: list[str] | None = None
    source: str = ""

    @cached_property
    def jobs(self) -> Labels:
        """The jobs' names."""
        return Labels("job", len(self.times), self.job_names)

    @cached_property
    def machines(self) -> Labels:
        """The machines' names."""
        return Labels("machine", self.times.shape[1], self.machine_names)


def check_times(times: ArrayLike) -> np.ndarray:
    """Return the times as whole numbers, with a row for each job and a column for each machine."""
    table = try_floats(times)
    if table.ndim != 2 or table.size == 0:
        raise InputError(
            "expected the times as an array or a DataFrame, with a row for each job; "
            "for a file, use FlowShop.load(path)"
        )
    if not np.all((table >= 0) & (table == np.floor(table))):
        raise InputError("the times must be whole numbers of at least 0; use a smaller time unit")
    if table.sum() > LONGEST_TOTAL:
        raise InputError(f"the times must sum to at most {LONGEST_TOTAL:,}; use a larger time unit")
    return np.ascontiguousarray(table, np.int32)


def check_shape(where: str, jobs: int, machines: int) -> None:
    """Refuse a shop that is too large, before anything is allocated."""
    files.check_size(where, "operations", jobs * machines)
    files.check_memory(where, "the shop's tables", jobs * machines * _BYTES_PER_OPERATION)


def taillard_times(name: str) -> np.ndarray:
    """Return a benchmark's times, from Taillard's generator."""
    recipe = TAILLARD[name]
    jobs, machines, state = (int(recipe[key]) for key in ("jobs", "machines", "seed"))
    times = []
    for _ in range(jobs * machines):
        state = state * _MULTIPLIER % _MODULUS
        times.append(1 + 99 * state // _MODULUS)
    times[-1] = int(recipe["last_time"] or times[-1])
    return np.reshape(times, (machines, jobs)).T


def random_times(jobs: int, seed: int) -> np.ndarray:
    """Return times from 1 to 99, like Taillard's, on 20 machines."""
    check_shape(f"random:{jobs}", jobs, _RANDOM_MACHINES)
    return np.random.default_rng(seed).integers(1, 100, (jobs, _RANDOM_MACHINES))


def finish_times(times: np.ndarray, order: np.ndarray) -> np.ndarray:
    """Return when each job of `order` leaves each machine."""
    durations = times[order].astype(np.int64)
    finishes = np.empty_like(durations)
    ready = np.zeros(len(order), np.int64)
    for machine, duration in enumerate(durations.T):
        busy = np.cumsum(duration)
        # A machine's idle time so far is the longest that any job has made it wait.
        ready = finishes[:, machine] = busy + np.maximum.accumulate(ready - (busy - duration))
    return finishes


def makespan_bound(times: np.ndarray) -> int:
    """Return Taillard's lower bound: the longest job, or a machine's work and its least waits."""
    through = np.cumsum(times, axis=1)
    before, after = (through - times).min(axis=0), (through[:, -1:] - through).min(axis=0)
    return int(max(through.max(), (before + times.sum(axis=0) + after).max()))
