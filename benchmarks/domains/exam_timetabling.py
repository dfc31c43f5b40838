"""Exam timetabling: gaps to the best known Toronto costs, and the ranks of the group decisions."""

import argparse
import itertools
import statistics
from collections.abc import Iterator

import numpy as np
from scipy.stats import rankdata

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from domains import ExamTimetabling
from experiments import create_executor
from experiments.catalogue import best_known, entries, resolve_instance

NAMES = [entry.name for entry in entries.instances("exam_timetabling")]
# Its best known cost may belong to another version of the file.
LEFT_OUT_OF_THE_MEAN = "pur93"
SELECTIONS = (
    "simple_random", "random_descent", "random_permutation", "random_permutation_descent",
    "choice_function", "greedy", "tabu",
)  # fmt: skip
DECISIONS = ("g_vot", "g_pvo", "g_and", "g_or")


def load(name: str, **options: str) -> ExamTimetabling:
    return ExamTimetabling(resolve_instance("exam_timetabling", name), **options)


def run(name: str, method: str, seconds: float) -> tuple[float, bool]:
    domain = load(name)
    result = hyflex.solve(domain, hyperheuristics.create(method), seconds=seconds, seed=1)
    return result.cost, domain.is_feasible(result.solution)


def gap_rows(options: argparse.Namespace) -> Iterator[tuple]:
    gaps, feasible = {}, 0
    with create_executor(workers=options.workers) as executor:
        runs = [executor.submit(run, n, options.method, options.seconds) for n in options.instances]
        for name, each in zip(options.instances, runs, strict=True):
            cost, is_feasible = each.result()
            gaps[name] = 100 * (cost / float(best_known("exam_timetabling", name).text) - 1)
            feasible += is_feasible
            yield *ratio_row(f"Gap on {name} (%)", gaps[name]), cost
    yield *ratio_row("Free of clashes", feasible, at_least=len(gaps)), ""
    if counted := [gap for name, gap in gaps.items() if name != LEFT_OUT_OF_THE_MEAN]:
        label = f"Mean gap, {LEFT_OUT_OF_THE_MEAN} aside (%)"
        yield *ratio_row(label, statistics.mean(counted), at_most=6), ""


def rank_rows(options: argparse.Namespace) -> Iterator[tuple]:
    """Rank the four decisions for each instance and selection, by their mean cost."""
    means = []
    for name in options.instances:
        domain = load(name, formulation="capacitated", heuristics="classic")
        costs = np.zeros((len(SELECTIONS), len(DECISIONS), options.runs))
        for row, column, seed in itertools.product(*map(range, costs.shape)):
            parts = {"selection": SELECTIONS[row], "acceptance": DECISIONS[column]}
            method = hyperheuristics.create("single_stage", parts)
            result = hyflex.solve(domain, method, steps=options.steps, seed=seed)
            costs[row, column, seed] = result.cost
        means.append(rankdata(costs.mean(axis=2), axis=1).mean(axis=0))
        yield name, *means[-1]
    yield "All", *np.mean(means, axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=("gaps", "ensembles"))
    parser.add_argument("--instances", nargs="+", choices=NAMES, default=NAMES)
    parser.add_argument("--method", default="auto", help="for the gaps")
    parser.add_argument("--seconds", type=float, default=60, help="for the gaps")
    parser.add_argument("--workers", type=int, default=1, help="for the gaps")
    parser.add_argument("--steps", type=int, default=1_000_000, help="for the ensembles")
    parser.add_argument("--runs", type=int, default=1, help="for the ensembles")
    options = parser.parse_args()
    if "gaps" in (options.parts or ["gaps"]):
        title = f"{options.method} after {options.seconds:g} s, against the best known"
        show(title, (*TARGET_COLUMNS, "Cost"), gap_rows(options))
    if "ensembles" in (options.parts or ["ensembles"]):
        title = f"Mean ranks after {options.steps:,} steps, in the paper's order of merit"
        show(title, ("Instance", *DECISIONS), rank_rows(options))


if __name__ == "__main__":
    main()
