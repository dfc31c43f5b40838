"""Small instances as files, and a literal schedule builder to compare with."""

from collections import Counter

import numpy as np

RULE = "*" * 72

# A job is its successors, from 1, and its modes: a duration and the demands for R1, R2 and N1.
JOBS = [
    ([2, 3], [(0, 0, 0, 0)]),
    ([4], [(2, 3, 1, 4), (4, 1, 1, 1)]),
    ([5], [(3, 2, 2, 2), (1, 9, 0, 0)]),
    ([5], [(1, 1, 2, 3), (2, 1, 0, 1)]),
    ([], [(0, 0, 0, 0)]),
]


def project_text(jobs=JOBS, capacities=(9, 3, 7), renewables=2):
    lines = [
        RULE,
        "projects                      :  1",
        f"jobs (incl. supersource/sink ):  {len(jobs)}",
        "RESOURCES",
        f"  - renewable                 :  {renewables}   R",
        f"  - nonrenewable              :  {len(capacities) - renewables}   N",
        "  - doubly constrained        :  0   D",
        RULE,
        "PRECEDENCE RELATIONS:",
        "jobnr.    #modes  #successors   successors",
    ]
    for number, (successors, modes) in enumerate(jobs, 1):
        lines.append(_row(number, len(modes), len(successors), *successors))
    lines += [RULE, "REQUESTS/DURATIONS:", "jobnr. mode duration  R 1  R 2  N 1", "-" * 72]
    for number, (_, modes) in enumerate(jobs, 1):
        lines += [_row("" if at else number, at + 1, *mode) for at, mode in enumerate(modes)]
    lines += [RULE, "RESOURCEAVAILABILITIES:", "  R 1  R 2  N 1", _row(*capacities), RULE]
    return "\n".join(lines) + "\n"


def _row(*values):
    return " ".join(f"{value:>3}" for value in values)


def write(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def two_projects(folder, pools="4 -1 -1"):
    """Two copies of JOBS, released at 0 and 2, that share R1."""
    write(folder, "one.mm", project_text())
    return write(folder, "two.txt", f"2\n0\n3\none.mm\n2\n3\none.mm\n3\n{pools}")


def odd_instance(folder, seed):
    """An instance with what the benchmarks lack.

    It has long and empty jobs, many resources, huge capacities, many successors, no dummies, and
    jobs that are not numbered in order.
    """
    rng = np.random.default_rng(seed)
    renewables, others = (0, 1, 2, 6)[seed % 4], int(rng.integers(3))
    unit, longest = rng.choice([1, 1, 10**8]), rng.choice([3, 17, 40])
    lines, count = [], int(rng.integers(1, 5))
    for project in range(count):
        size = int(rng.choice([1, 2, 7, 14]))
        order, jobs = (rng.permutation(size) + 1).tolist(), {}
        for rank, number in enumerate(order):
            successors = [each for each in order[rank + 1 :] if rng.random() < 0.3]
            modes = [
                (
                    rng.integers(longest + 1),
                    *unit * rng.integers(7, size=renewables),
                    *rng.integers(4, size=others),
                )
                for _ in range(rng.integers(1, 4))
            ]
            is_dummy = rng.random() < 0.15
            jobs[number] = (successors, [[0] * len(modes[0])] if is_dummy else modes)
        stocks = np.sum([modes[0][1 + renewables :] for _, modes in jobs.values()], axis=0)
        capacities = [*unit * rng.integers(6, 10, renewables), *stocks]
        text = project_text([jobs[number] for number in sorted(jobs)], capacities, renewables)
        if not capacities:
            text = text[: text.rindex("  R 1")]
        write(folder, f"{project}.mm", text)
        lines.append(f"{rng.integers(30)} {rng.integers(60)} {project}.mm")
    pools = [rng.choice([-1, 7 * unit]) for _ in range(renewables)] + [-1] * others
    return write(folder, "odd.txt", "\n".join([str(count), *lines, _row(len(pools), *pools)]))


def literal_starts(instance, rows, order):
    """Algorithms 8 and 9, on the jobs at `order` of a schedule's rows."""
    used, finishes, starts = Counter(), {}, []
    for row in order:
        project, number, mode, _ = rows[row]
        job, first = instance.jobs[row], row - number
        duration = job.durations[mode]
        start = instance.releases[project]
        for other, each in enumerate(instance.projects[project].jobs):
            if number in each.successors:
                start = max(start, finishes.get(first + other, 0))
        needs = [
            ((resource, None if instance.is_global[resource] else project), demand, capacity)
            for resource, demand, capacity in zip(
                range(instance.renewables),
                job.demands[mode],
                instance.capacities[project],
                strict=False,
            )
        ]
        while any(
            used[stock, time] + demand > capacity
            for time in range(start, start + duration)
            for stock, demand, capacity in needs
        ):
            start += 1
        for stock, demand, _ in needs:
            used.update({(stock, time): demand for time in range(start, start + duration)})
        finishes[row] = start + duration
        starts.append(start)
    return starts
