"""Which modes can be used at all, and one choice of them that the non-renewable stocks allow."""

import numpy as np

from domains.project_scheduling.instance import Instance
from hyflex import InputError

_PRICING_ROUNDS = 50
_SOLVER_SECONDS = 20


def usable_modes(instance: Instance, project: int) -> list[np.ndarray]:
    """Return, for each job of a project, the modes that do not exceed a capacity on their own."""
    usable = []
    for number, job in enumerate(instance.projects[project].jobs):
        exceeds = job.demands > instance.capacities[project]
        exceeds[job.durations == 0, : instance.renewables] = False
        usable.append(np.flatnonzero(~exceeds.any(axis=1)))
        if not len(usable[-1]):
            short = np.flatnonzero(exceeds.any(axis=0)).tolist()
            names = " or ".join(map(instance.resource_name, short))
            raise InputError(
                f"{instance.projects[project].name}: no feasible choice of modes: "
                f"each mode of job {number + 1} needs more of {names} than there is"
            )
    return usable


def affordable_choice(needs: list[np.ndarray], stocks: np.ndarray, name: str) -> list[int]:
    """Return a row of each job's `needs`, such that their sum stays within `stocks`.

    This is a knapsack problem. Raising the price of whatever runs short nearly always solves it,
    and an exact solver decides the rest.
    """
    prices = 1 / np.maximum(stocks, 1)
    for _ in range(_PRICING_ROUNDS):
        choice = [int(np.argmin(rows @ prices)) for rows in needs]
        is_short = _total(needs, choice) > stocks
        if not is_short.any():
            return choice
        prices[is_short] *= 1.1
    return _solve_exactly(needs, stocks, name)


def _solve_exactly(needs: list[np.ndarray], stocks: np.ndarray, name: str) -> list[int]:
    from scipy import optimize, sparse

    counts = [len(rows) for rows in needs]
    one_each = sparse.block_diag([np.ones((1, count)) for count in counts])
    result = optimize.milp(
        np.zeros(sum(counts)),
        integrality=1,
        bounds=(0, 1),
        constraints=[(one_each, 1, 1), (np.concatenate(needs).T, 0, stocks)],
        options={"time_limit": _SOLVER_SECONDS},
    )
    if result.x is not None:
        choice = [int(np.argmax(part)) for part in np.split(result.x, np.cumsum(counts)[:-1])]
        if np.all(_total(needs, choice) <= stocks):
            return choice
    is_proven = result.status == 2
    verdict = "no feasible choice of modes" if is_proven else "found no feasible choice of modes"
    raise InputError(
        f"{name}: {verdict}: the jobs need more than the non-renewable stocks "
        f"({', '.join(map(str, stocks))})" + ("" if is_proven else ", or very nearly so")
    )


def _total(needs: list[np.ndarray], choice: list[int]) -> np.ndarray:
    return np.sum([rows[row] for rows, row in zip(needs, choice, strict=True)], axis=0)
