"""Reading, generating and checking job shops."""

import numpy as np
from numpy.typing import ArrayLike

from domains.common.arrays import as_numbers
from hyflex import InputError, files

MOST_OPERATIONS = 100_000
_LONGEST = 10**9

Shop = tuple[np.ndarray, np.ndarray]


def check_shop(machines: ArrayLike, times: ArrayLike) -> Shop:
    """Return each operation's machine and time."""
    machines = as_numbers("JobShop takes a row of machines for each job", machines, 2, 0)
    times = as_numbers("JobShop takes a row of times for each job", times, 2, 0)
    if machines.shape != times.shape or "f" in (machines.dtype.kind, times.dtype.kind):
        raise InputError("JobShop takes whole machines and whole times, in arrays of one shape")
    if max(times.size, machines.max()) > MOST_OPERATIONS or times.max() > _LONGEST:
        limits = f"{MOST_OPERATIONS:,} operations and machines, and times of at most {_LONGEST:,}"
        raise InputError(f"a job shop may have at most {limits}")
    return machines.astype(np.uint32), times


def read_shop(path: files.FilePath) -> Shop:
    """Read OR-Library's layout: the counts, then for each job its pairs of machine and time."""
    lines = files.read_lines(path, comments=("#",))
    header = lines.take("the numbers of jobs and machines")
    jobs = header.integer(0, "the number of jobs", 1, MOST_OPERATIONS)
    count = header.integer(1, "the number of machines", 1, MOST_OPERATIONS // jobs)
    rows = []
    for _ in range(jobs):
        line = lines.take("a job")
        if len(line.fields) != 2 * count:
            raise line.error(f"expected {count} pairs of a machine and a time")
        for place in range(0, 2 * count, 2):
            machine = line.integer(place, "a machine, counted from 0", 0, count - 1)
            rows.append((machine, line.integer(place + 1, "a time", 0, _LONGEST)))
    for line in lines:
        raise line.error(f"expected the end of the file after {jobs} jobs")
    machines, times = np.array(rows).T.reshape(2, jobs, count)
    return machines, times


def random_shop(jobs: int, seed: int) -> Shop:
    """Return jobs that each visit ten machines, or as many as there are jobs, in a random order."""
    count = min(jobs, 10)
    if jobs * count > MOST_OPERATIONS:
        raise InputError(f"a job shop may have at most {MOST_OPERATIONS:,} operations")
    random = np.random.default_rng(seed)
    return random.random((jobs, count)).argsort(axis=1), random.integers(1, 100, (jobs, count))
