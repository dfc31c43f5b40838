"""Magic squares: `python -m benchmarks.domains.magic_square [steps] [table] [default] [huge]`.

Without a name it runs all but `huge`, which needs 8 GB of memory. `--help` lists the options.
"""

import argparse
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from importlib.resources import files
from typing import Any

import numpy as np
import yaml

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from domains import MagicSquare

BLOCK_AT = (1, 4)
TABLE_CONFIGS = ("magic_table3_lahc_small", "magic_table3_lahc_large", "magic_table3")

# Kheiri and Özcan (2014), Table 3: the mean milliseconds of LAHC and of RP-NAM, by order.
PUBLISHED = {
    10: (3825, 250), 11: (3409, 164), 13: (4823, 241), 14: (7841, 327), 15: (7026, 308),
    16: (8356, 397), 18: (8268, 684), 19: (11325, 659), 21: (16061, 819), 23: (27399, 1446),
    25: (157, 14), 50: (366, 39), 100: (415, 56), 200: (1249, 113), 400: (1790, 260),
    800: (3960, 556), 1000: (4620, 692), 1500: (5676, 1252), 2000: (6161, 2036),
    2600: (8142, 3684),
}  # fmt: skip


class Undoing(hyflex.CompiledHyperHeuristic):
    """Make a step and take it back, so that the search never ends."""

    def solve(self, problem: hyflex.Problem) -> None:
        problem.initialise_solution(0)
        while not problem.should_stop():
            problem.apply_heuristic(problem.steps & 1, 0, 1)


def mean_milliseconds(domain: MagicSquare, method: Any, runs: int) -> tuple[float, int]:
    """Return the search's mean CPU time, and how many runs found a square within a minute."""
    results = (hyflex.solve(domain, method, seconds=60, seed=seed) for seed in range(runs))
    times, solved = zip(*((each.cpu_seconds, each.cost == 0) for each in results), strict=True)
    return 1000 * statistics.mean(times), sum(solved)


def table_entries(order: int) -> Iterator[tuple[str, MagicSquare, Any]]:
    """Yield each method that the shipped configs of Table 3 run at an order, with its domain."""
    instance = f"{order}@1,4"
    for name in TABLE_CONFIGS:
        config = yaml.safe_load((files("configs") / f"{name}.yaml").read_text("utf-8"))
        (problem,) = config["problems"]
        if instance in problem.pop("instances"):
            del problem["domain"]
            for entry in config["hyperheuristics"]:
                settings = {"use": entry} if isinstance(entry, str) else entry
                method = settings.pop("use")
                settings.pop("label", None)
                domain = MagicSquare.load(instance, **problem)
                yield method, domain, hyperheuristics.create(method, settings)


def steps() -> None:
    """A frame step must not cost more as the square grows."""
    costs = {}
    for order in (260, 26_000):
        domain = MagicSquare(order, BLOCK_AT, heuristics="classic")
        costs[order] = min(
            100 * hyflex.solve(domain, Undoing(), steps=10**7, seed=1).cpu_seconds for _ in range(3)
        )
    rows = [ratio_row(f"ns at order {order}", cost) for order, cost in costs.items()]
    rows.append(ratio_row("order 26,000 / order 260", costs[26_000] / costs[260], at_most=2))
    show("A frame step", TARGET_COLUMNS, rows)


def table(orders: list[int], methods: list[str], runs: int) -> None:
    """The classic heuristics at the orders of the paper's Table 3."""

    def row(order: int) -> list[object]:
        cells = {}
        for name, domain, method in table_entries(order):
            if name in methods:
                mean, solved = mean_milliseconds(domain, method, runs)
                cells[name] = f"{mean:.1f}" + ("" if solved == runs else f" ({solved} solved)")
        return [order, *PUBLISHED[order], *(cells[name] for name in methods)]

    columns = ["Order", "LAHC, published", "RP-NAM, published", *methods]
    show(f"Mean milliseconds of {runs} runs", columns, map(row, orders))


def default(runs: int) -> None:
    """The default heuristics against the classic ones, and against writing the numbers down."""
    method = hyperheuristics.RPNAM()
    classic, _ = mean_milliseconds(MagicSquare(2600, BLOCK_AT, heuristics="classic"), method, runs)
    rows = []
    for order in (2600, 2601):
        mean, _ = mean_milliseconds(MagicSquare(order, BLOCK_AT), method, runs)
        rows.append(ratio_row(f"classic 2600 / default {order}", classic / mean, at_least=10))
    for order in (8000, 8001):
        times = compare(
            {
                "solve": partial(_solve, order),
                "arange": partial(np.arange, order**2, dtype=np.uint32),
            }
        )
        ratio = times["solve"] / times["arange"]
        rows.append(ratio_row(f"solve / np.arange at order {order}", ratio, at_most=5))
    show("The default heuristics", TARGET_COLUMNS, rows)


def huge(order: int = 40_000) -> None:
    """Build and verify a square that takes 6.4 GB."""
    started = time.perf_counter()
    square = _solve(order)
    if faults := MagicSquare(order, BLOCK_AT).violations(square):
        sys.exit(faults[0])
    seconds = time.perf_counter() - started
    cpu_seconds = time.process_time()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024
    rows = [
        ratio_row("seconds to build and verify", seconds, at_most=60),
        ratio_row("CPU seconds of the whole process", cpu_seconds),
        ratio_row("peak memory / the square's", peak / square.nbytes, at_most=1.3),
    ]
    show(f"Order {order:,}", TARGET_COLUMNS, rows)


def _solve(order: int) -> np.ndarray:
    domain = MagicSquare(order, BLOCK_AT)
    return hyflex.solve(domain, hyperheuristics.RPNAM(), seconds=60, seed=1).solution


def main() -> None:
    methods = ["lahc", "rp_nam", "mchh", "mshh"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["steps", "table", "default"])
    parser.add_argument("--runs", type=int, default=50)
    parser.add_argument("--orders", type=int, nargs="+", choices=PUBLISHED, default=[*PUBLISHED])
    parser.add_argument("--methods", nargs="+", choices=methods, default=methods)
    options = parser.parse_args()
    parts: dict[str, Callable[[], None]] = {
        "steps": steps,
        "table": partial(table, options.orders, options.methods, options.runs),
        "default": partial(default, options.runs),
        "huge": huge,
    }
    for name in options.parts:
        parts[name]()


if __name__ == "__main__":
    main()
