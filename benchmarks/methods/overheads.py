"""Hyper-heuristics: `python -m benchmarks.methods.overheads [pairs] [methods] [compile]`.

Steps are timed on a domain whose heuristics cost next to nothing, so that the method's own work
shows. Times are CPU times.
"""

import itertools
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from functools import partial

import numpy as np

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from hyperheuristics import PARTS, REGISTRY, SingleStage

STEPS = 100_000
REPEATS = 25  # many short runs, as the least of a few long ones swings on a busy machine
WITH_A_CLOCK = {"choice_function", "modified_choice_function", "emcq"}
# Kheiri and Özcan (2014), 4.1.
GRID_SELECTIONS = (
    "greedy", "simple_random", "random_descent", "random_permutation",
    "random_permutation_descent", "choice_function", "tabu",
)  # fmt: skip
GRID_ACCEPTANCES = (
    "all_moves", "only_improving", "improving_or_equal", "simulated_annealing", "great_deluge",
    "naive",
)  # fmt: skip


class Order(hyflex.Solution):
    def __init__(self, size: int) -> None:
        self.items = np.arange(size)
        self.distance = 0


class Sorting(hyflex.CompiledDomain):
    """Bring each item to its own place. Each heuristic is one swap, over a different reach."""

    size = 400

    def blank_solution(self) -> Order:
        return Order(self.size)

    def construct(self, solution: Order, rng: hyflex.Rng) -> None:
        for _ in range(self.size):
            self.swap(solution, rng, self.size // 2)

    def cost(self, solution: Order) -> int:
        return solution.distance

    def export_solution(self, solution: Order) -> np.ndarray:
        return solution.items

    def evaluate(self, items: np.ndarray) -> int:
        return int(np.abs(items - np.arange(self.size)).sum())

    @hyflex.compiled(inline=True)
    def swap(self, solution: Order, rng: hyflex.Rng, reach: int) -> None:
        here = rng.integers(self.size - reach)
        there = here + 1 + rng.integers(reach)
        first, second = solution.items[here], solution.items[there]
        solution.distance += abs(second - here) - abs(first - here)
        solution.distance += abs(first - there) - abs(second - there)
        solution.items[here], solution.items[there] = second, first

    @hyflex.mutation
    def swap_neighbours(self, solution: Order, rng: hyflex.Rng) -> None:
        self.swap(solution, rng, 1)

    @hyflex.mutation
    def swap_near(self, solution: Order, rng: hyflex.Rng) -> None:
        self.swap(solution, rng, 5)

    @hyflex.mutation
    def swap_far(self, solution: Order, rng: hyflex.Rng) -> None:
        self.swap(solution, rng, 30)

    @hyflex.mutation
    def swap_any(self, solution: Order, rng: hyflex.Rng) -> None:
        self.swap(solution, rng, 200)


def nanoseconds(methods: Mapping[str, hyflex.HyperHeuristic]) -> dict[str, float]:
    """Return each method's time for a step, less what a run takes to set up."""
    runs = {
        f"{name} {steps}": partial(hyflex.solve, Sorting(), method, steps=steps, seed=1)
        for name, method in methods.items()
        for steps in (1, STEPS)
    }
    seconds = compare(runs, REPEATS, clock=time.process_time)
    return {
        name: 1e9 * (seconds[f"{name} {STEPS}"] - seconds[f"{name} 1"]) / STEPS for name in methods
    }


def pairs() -> None:
    """Time every selection with every acceptance, against simple random with naive acceptance."""
    selections, acceptances = list(PARTS["selection"].built_in), list(PARTS["acceptance"].built_in)
    baseline = {"baseline": SingleStage("simple_random", "naive")}
    ratios = {}
    for selection in selections:
        times = nanoseconds(baseline | {each: SingleStage(selection, each) for each in acceptances})
        ratios |= {(selection, each): times[each] / times["baseline"] for each in acceptances}
    show(
        f"A step, over that of simple random with naive acceptance ({times['baseline']:.0f} ns)",
        ["Acceptance", *selections],
        ([each, *(f"{ratios[name, each]:.2f}" for name in selections)] for each in acceptances),
    )
    worst = max((pair for pair in ratios if not WITH_A_CLOCK & set(pair)), key=ratios.__getitem__)
    name = f"Slowest pair without a clock: {' with '.join(worst)}"
    show("Pairs", TARGET_COLUMNS, [ratio_row(name, ratios[worst], at_most=2)])


def methods() -> None:
    """Time a step of each named method."""
    times = nanoseconds({name: hyperheuristics.create(name) for name in REGISTRY.built_in})
    show("A step of each method", ["Method", "ns"], times.items())


def compile_grid() -> None:
    for selection, acceptance in itertools.product(GRID_SELECTIONS, GRID_ACCEPTANCES):
        hyflex.precompile(Sorting(), SingleStage(selection, acceptance))


def cold_compile() -> None:
    """Time the compilation of the 42-method grid, in a new process with an empty cache."""
    command = [
        sys.executable,
        "-c",
        "from benchmarks.methods.overheads import compile_grid; compile_grid()",
    ]
    with tempfile.TemporaryDirectory() as cache:
        subprocess.run(command, env=os.environ | {"HYFLEX_CACHE": cache}, check=True)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    row = ratio_row("The 42 methods, cold, in seconds", usage.ru_utime + usage.ru_stime, at_most=60)
    show("Compilation", TARGET_COLUMNS, [row])


if __name__ == "__main__":
    benchmarks = {"pairs": pairs, "methods": methods, "compile": cold_compile}
    for chosen in sys.argv[1:] or benchmarks:
        benchmarks[chosen]()
