"""What a model's step costs beside a hand-written one, how that grows, and its first compile."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import hyflex
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from benchmarks.models.problems import Assignment, Layout
from benchmarks.yardstick import assignments, bits, orders
from domains import MaxCut

ROOT = Path(__file__).parents[2]
KNAPSACK = (
    "import sys; sys.path.insert(0, 'examples'); from compiled_knapsack import *;"
    "make = CompiledKnapsack"
)
CONFERENCE = "from benchmarks.models.problems import *; make = lambda: Conference({})"
TIMED = (
    "import time, hyflex, hyperheuristics, hyflex.jit.building; {};"
    "domain, started = make(), time.perf_counter(); hyflex.precompile(domain);"
    "print(time.perf_counter() - started)"
)


class OneMove(hyflex.CompiledHyperHeuristic):
    """Repeats a heuristic, and keeps what is no worse."""

    def __init__(self, heuristic: int) -> None:
        self.heuristic = heuristic

    def solve(self, problem):
        cost = problem.initialise_solution(0)
        while not problem.should_stop():
            candidate = problem.apply_heuristic(self.heuristic, 0, 1)
            if candidate <= cost:
                problem.copy_solution(1, 0)
                cost = candidate


def step_nanoseconds(domain: hyflex.ProblemDomain, name: str, steps: int = 500_000) -> float:
    """Return a step's processor time, from the difference between a long run and a short one."""
    method = OneMove([each.name for each in domain.heuristic_table()].index(name))
    short, long = (
        min(hyflex.solve(domain, method, steps=count, seed=1).cpu_seconds for _ in range(3))
        for count in (steps, 3 * steps)
    )
    return 1e9 * (long - short) / (2 * steps)


def step_rows() -> Iterator[tuple[object, ...]]:
    glass, agents, sites = bits.SpinGlass(), assignments.Agents(), orders.Facilities()
    edges = [
        (node, other)
        for node in range(glass.size)
        for other in glass.graph.of(node)
        if node < other
    ]
    assignment = Assignment(agents.prices.T.copy(), agents.loads.T.copy(), agents.capacities)
    for what, ours, theirs, limit in (
        ("A flip in a sparse graph", (MaxCut(edges), "change"), (glass, "flip"), 3),
        ("A change under totals", (assignment, "change"), (agents, "change"), 3),
        (
            "A swap with dense pairs",
            (Layout(sites.flow, sites.distance), "swap"),
            (sites, "swap"),
            5,
        ),
    ):
        model, by_hand = step_nanoseconds(*ours), step_nanoseconds(*theirs)
        yield ratio_row(
            f"{what}: {model:.0f} ns against {by_hand:.0f}", model / by_hand, at_most=limit
        )


def size_rows() -> Iterator[tuple[object, ...]]:
    small, large = (MaxCut.load(f"random:{nodes}") for nodes in (3000, 30_000))
    growth = step_nanoseconds(large, "change") / step_nanoseconds(small, "change")
    yield ratio_row("A step at 30,000 nodes against 3,000", growth, at_most=2)
    huge, started = MaxCut.load("random:333334"), time.perf_counter()
    hyflex.solve(huge, OneMove(0), steps=1)
    yield ratio_row(
        "A million terms, from the model to a result, s", time.perf_counter() - started, at_most=5
    )


def compile_rows() -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as cache:

        def seconds(script: str) -> float:
            command, environment = (
                [sys.executable, "-c", TIMED.format(script)],
                os.environ | {"HYFLEX_CACHE": cache},
            )
            return float(
                subprocess.check_output(
                    command, cwd=ROOT, env=environment, stderr=subprocess.DEVNULL
                )
            )

        yield ratio_row(
            "The first model of all, with auto, s",
            seconds("from domains import *; make = lambda: Knapsack.load('random:9')"),
        )
        knapsack, conference, again = map(
            seconds, (KNAPSACK, CONFERENCE.format(50), CONFERENCE.format(90))
        )
        yield ratio_row(
            f"A new model: {conference:.2f} s against {knapsack:.2f}",
            conference / knapsack,
            at_most=2,
        )
        yield ratio_row("The same with new data, s", again)


def main() -> None:
    parts = {"steps": step_rows, "size": size_rows, "compile": compile_rows}
    show("Models", TARGET_COLUMNS, (row for name in sys.argv[1:] or parts for row in parts[name]()))


if __name__ == "__main__":
    main()
