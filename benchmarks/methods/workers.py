"""`auto` on two cores against one, at equal wall time, on the test half of the domains."""

import argparse
import statistics
from collections.abc import Iterator

import pandas as pd

import hyflex
from benchmarks import yardstick
from benchmarks.measuring import show
from benchmarks.methods.chesc_instances import ours
from benchmarks.methods.ranks import TEST
from experiments.catalogue import entries
from experiments.statistics import mean_ranks

WORKERS = (1, 2)


def problems() -> Iterator[tuple[str, hyflex.ProblemDomain]]:
    yield from ((cls.__name__, cls()) for cls in yardstick.TEST)
    yield from ((entry.name, ours(entry)) for entry in entries.select(TEST) if entry.name)


def costs(domain: hyflex.ProblemDomain, workers: int, options: argparse.Namespace) -> list[float]:
    return [
        hyflex.solve(domain, seconds=options.seconds, seed=seed, workers=workers).cost
        for seed in range(1, options.runs + 1)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    rows, medians = [], []
    for name, domain in problems():
        one, two = (costs(domain, workers, options) for workers in WORKERS)
        medians.append([statistics.median(one), statistics.median(two)])
        is_clearly_worse = min(two) > max(one)
        rows.append((name, *(f"{cost:.8g}" for cost in medians[-1]), "YES" * is_clearly_worse))
    title = f"Medians of {options.runs} × {options.seconds:g} s"
    show(title, ("Instance", "One worker", "Two workers", "Two are worse in every run"), rows)
    ranks = mean_ranks(pd.DataFrame(medians, columns=WORKERS))
    show("Mean ranks", ("Workers", "Mean rank"), ranks.items())


if __name__ == "__main__":
    main()
