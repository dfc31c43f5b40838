"""Models under `auto` beside CP-SAT with one worker, for the same time. It needs `ortools`.

Neither side's time includes building its model or compiling.
"""

import argparse
import math
import statistics
from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

import hyflex
from benchmarks.measuring import show
from benchmarks.models.cp_sat_models import RESTATEMENTS
from benchmarks.models.families import FAMILIES, LOADERS, best_known
from benchmarks.models.problems import Conference

COLUMNS = ("Family", "Instance", "auto", "CP-SAT", "auto's gap, %", "CP-SAT's gap, %")


def run_cp_sat(model: cp_model.CpModel, seconds: float, seed: int) -> tuple[float, bool]:
    """Return the best cost, which is infinite if there is no solution, and whether it is proved."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 1, seed
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    is_solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value if is_solved else math.inf, status == cp_model.OPTIMAL


def run_auto(model: hyflex.Model, seconds: float, seed: int) -> float:
    """Return the best cost, which is infinite unless its solution is feasible."""
    result = hyflex.solve(model, seconds=seconds, seed=seed)
    return result.cost if model.is_feasible(result.solution) else math.inf


def conference_optimum(event: Conference, seconds: float) -> float | None:
    """Return the optimum, if CP-SAT can prove it in two stages.

    The best rooms, with slots left aside, give a bound. It is the optimum if those rooms can be
    given slots.
    """
    rooms = np.repeat(np.argsort(-event.seats), event.slots)[: event.talks]
    talks = np.argsort(-event.audience)
    # Seating is supermodular, so the largest audiences belong in the largest rooms.
    bound = -float(np.minimum(event.audience[talks], event.seats[rooms]).sum())
    model = cp_model.CpModel()
    slots = [model.new_int_var(0, event.slots - 1, "") for _ in talks]
    for room in range(event.rooms):
        model.add_all_different([slots[talk] for talk in talks[rooms == room]])
    for one, other in event.clashes:
        model.add(slots[one] != slots[other])
    return bound if run_cp_sat(model, seconds, 0)[1] else None


def family_rows(family: str, seconds: float, runs: int) -> Iterator[tuple[object, ...]]:
    """Yield each instance's medians, and then the means. A gap is to the best value known."""
    figures = []
    for name in FAMILIES[family]:
        ours, theirs = LOADERS[family](name), cp_model.CpModel()
        RESTATEMENTS[family](theirs, ours)
        costs = [
            statistics.median(run_auto(ours, seconds, seed) for seed in range(runs)),
            statistics.median(run_cp_sat(theirs, seconds, seed)[0] for seed in range(runs)),
        ]
        optimum = conference_optimum(ours, 60) if isinstance(ours, Conference) else None
        best = optimum or best_known(name) or min(costs)
        figures.append([*costs, *(100 * (cost - best) / abs(best) for cost in costs)])
        label = f"{name} (proved optimum {optimum:.0f})" if optimum else name
        yield family, label, *_shown(figures[-1])
    yield family, "mean", *_shown(np.mean(figures, axis=0))


def _shown(figures: list[float]) -> Iterator[str]:
    for figure, places in zip(figures, (1, 1, 3, 3), strict=True):
        yield f"{figure:.{places}f}" if math.isfinite(figure) else "no solution"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--families", nargs="+", choices=RESTATEMENTS, default=list(RESTATEMENTS))
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    rows = (
        row
        for family in options.families
        for row in family_rows(family, options.seconds, options.runs)
    )
    show("Models beside CP-SAT", COLUMNS, rows)


if __name__ == "__main__":
    main()
