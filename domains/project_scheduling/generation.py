"""Random instances in the style of the challenge's."""

import numpy as np

from domains.project_scheduling.instance import LOCAL, MOST_JOBS, Instance, Job, Project
from hyflex import files

_JOBS_PER_PROJECT = 20
_MODES, _RENEWABLES, _RESOURCES = 3, 2, 4
_LARGEST = 10  # duration or demand


def random_instance(size: int, seed: int) -> Instance:
    """Return `size` real jobs in projects of at most 20, which share their first resource."""
    name = f"random:{size}:{seed}"
    files.check_size(name, "jobs", size, MOST_JOBS // 2)
    rng = np.random.default_rng(seed)
    shares = np.array_split(np.arange(size), -(-size // _JOBS_PER_PROJECT))
    projects = [_random_project(name, len(share), rng) for share in shares]
    releases = np.cumsum([0, *rng.integers(_LARGEST, size=len(projects) - 1)]).tolist()
    critical_paths = [project.critical_path for project in projects]
    pool = int(rng.integers(_LARGEST, 3 * _LARGEST))
    return Instance(name, projects, releases, critical_paths, [pool, LOCAL, LOCAL, LOCAL])


def _random_project(name: str, size: int, rng: np.random.Generator) -> Project:
    sink = size + 1
    real = []
    for number in range(1, sink):
        successors = rng.integers(number + 1, sink + 1, size=rng.integers(1, 4))
        durations = np.sort(rng.integers(1, _LARGEST + 1, _MODES))
        # The slower a mode, the less it needs.
        demands = -np.sort(-rng.integers(_LARGEST + 1, size=(_MODES, _RESOURCES)), axis=0)
        real.append(Job(tuple(np.unique(successors).tolist()), durations, demands))
    openers = set(range(1, sink)).difference(*(job.successors for job in real))
    nothing = np.zeros(1, np.int64), np.zeros((1, _RESOURCES), np.int64)
    jobs = (Job(tuple(sorted(openers)), *nothing), *real, Job((), *nothing))
    # The stocks allow each job its middle mode.
    capacities = np.sum([job.demands[1] for job in real], axis=0)
    capacities[:_RENEWABLES] = rng.integers(_LARGEST, 2 * _LARGEST, _RENEWABLES)
    return Project(name, jobs, capacities, _RENEWABLES)
