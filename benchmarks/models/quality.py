"""`auto` on models, against the best known values."""

import argparse
import statistics
from collections.abc import Iterator

import hyflex
from benchmarks.measuring import show
from benchmarks.models.families import FAMILIES, LOADERS, best_known

COLUMNS = ("Family", "Instance", "Median", "Feasible", "Best known", "Gap, %")


def median_result(model: hyflex.Model, options: argparse.Namespace) -> tuple[float, bool]:
    """Return the median cost from scratch, and whether all runs were feasible."""
    seeds = range(1, options.runs + 1)
    solutions = [
        hyflex.solve(model, cpu_seconds=options.seconds, seed=seed).solution for seed in seeds
    ]
    return statistics.median(map(model.evaluate, solutions)), all(map(model.is_feasible, solutions))


def rows(options: argparse.Namespace) -> Iterator[tuple[object, ...]]:
    for family in options.families:
        gaps = []
        for name in FAMILIES[family]:
            cost, is_feasible = median_result(LOADERS[family](name), options)
            best = best_known(name)
            gaps += [100 * (cost - best) / abs(best)] if best else []
            known = (f"{best:.10g}", gaps[-1]) if best else ("", "")
            yield family, name, f"{cost:.10g}", "yes" if is_feasible else "NO", *known
        if gaps:
            yield family, "mean", "", "", "", statistics.mean(gaps)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="*", default=list(FAMILIES))
    parser.add_argument("--seconds", type=float, default=10, help="of processor time")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    show(f"Models, medians of {options.runs} × {options.seconds:g} s", COLUMNS, rows(options))


if __name__ == "__main__":
    main()
