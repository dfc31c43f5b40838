"""Running several methods on several instances, a run to a worker, for a table of medians."""

import argparse
import functools
import statistics
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import hyflex
import hyperheuristics
from benchmarks.methods.chesc_instances import javas, ours
from experiments import create_executor
from experiments.catalogue.entries import Entry

# A label, and the method's name with its parameters.
Methods = Mapping[str, tuple[str, dict[str, Any]]]


def add_options(parser: argparse.ArgumentParser, seconds: float, runs: int) -> None:
    """Add the options that `medians` reads."""
    parser.add_argument("--heuristics", choices=("all", "classic", "java"), default="all")
    parser.add_argument("--seconds", type=float, default=seconds, help="of each run")
    parser.add_argument("--runs", type=int, default=runs)
    parser.add_argument("--workers", type=int, default=1, help="runs at once, each on one core")


def describe(options: argparse.Namespace) -> str:
    """Return the conditions, for a table's title."""
    return f"{options.heuristics} heuristics, medians of {options.runs} × {options.seconds:g} s"


def medians(
    instances: Sequence[Entry], methods: Methods, options: argparse.Namespace
) -> Iterator[tuple[Entry, dict[str, float]]]:
    """Yield each instance with each method's median cost, as soon as it is known."""
    with create_executor(options.workers) as executor:
        start = functools.partial(executor.submit, _cost, options.heuristics, options.seconds)
        seeds = range(1, options.runs + 1)
        futures = [
            {
                label: [start(entry, method, seed) for seed in seeds]
                for label, method in methods.items()
            }
            for entry in instances
        ]
        for entry, row in zip(instances, futures, strict=True):
            costs = {label: [future.result() for future in runs] for label, runs in row.items()}
            yield entry, {label: statistics.median(runs) for label, runs in costs.items()}


def _cost(heuristics: str, seconds: float, entry: Entry, method: Any, seed: int) -> float:
    domain = _load(entry, heuristics)
    result = hyflex.solve(domain, hyperheuristics.create(*method), seconds=seconds, seed=seed)
    # What is ranked is the independent evaluator's cost.
    return domain.evaluate(result.solution)


@functools.lru_cache(maxsize=1)
def _load(entry: Entry, heuristics: str) -> hyflex.ProblemDomain:
    return javas(entry) if heuristics == "java" else ours(entry, heuristics)
