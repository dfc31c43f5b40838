"""What the framework itself costs: a step, starting up, overshooting, and memory."""

import argparse
import functools
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import psutil

import hyflex
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from benchmarks.swap_square import CompiledNaive, Naive, SwapSquare
from hyflex.primitives import object_at
from hyflex.run.barrier import Barrier

STEPS = 5_000_000
ORDERS = (20, 200)
FIRST_STEP = (
    "import hyflex, domains, hyperheuristics;"
    "hyflex.solve(domains.MagicSquare(20), hyperheuristics.MSHH(), steps=1)"
)


class NoBarrier(Barrier):
    """Holds the one heuristic itself, so that the domain is compiled into the search."""

    def __init__(self, backend: Any) -> None:
        super().__init__(backend)
        self.direct, self.move, self.blank = backend.engine, backend.moves[0], backend.solutions[0]

    @hyflex.compiled(inline=True)
    def apply(self, heuristic: int, source: int, destination: int, partner: int) -> float:
        self.direct.slots.copy(source, destination)
        self.direct.slots.begin_writing(destination)
        solution = object_at(self.direct._at(destination), self.blank)
        return self.move.run_move(solution, solution)

    @hyflex.compiled(inline=True)
    def copy(self, source: int, destination: int) -> None:
        self.direct.slots.copy(source, destination)


def step_nanoseconds(order: int, method: hyflex.HyperHeuristic, steps: int = STEPS) -> float:
    result = hyflex.solve(SwapSquare(order), method, steps=steps, seed=1)
    return result.cpu_seconds / steps * 1e9


def without_barrier(order: int) -> float:
    with mock.patch("hyflex.run.session.Barrier", NoBarrier):
        return step_nanoseconds(order, CompiledNaive())


def prototype_nanoseconds(folder: Path) -> dict[int, float]:
    """Run a two-slot prototype of the barrier, with no checks, counts, clock or best solution."""
    with tempfile.TemporaryDirectory() as scratch:
        for path in folder.glob("*.py"):
            shutil.copy(path, scratch)
        command = [sys.executable, "-c", "import measure; measure.main()"]
        lines = subprocess.check_output(command, cwd=scratch, text=True).splitlines()
    words = [line.replace(",", "").split() for line in lines if "through the barrier" in line]
    return {int(line[1]): float(line[-4]) for line in words}


def step_rows(prototype: Path | None) -> Iterator[tuple[object, ...]]:
    theirs = prototype_nanoseconds(prototype) if prototype else {}
    for order in ORDERS:
        pairs = [
            (step_nanoseconds(order, CompiledNaive()), without_barrier(order)) for _ in range(7)
        ]
        through, direct = map(min, zip(*pairs, strict=True))
        yield ratio_row(f"Order {order}: a step, ns", through)
        yield ratio_row(f"Order {order}: against no barrier", through / direct, at_most=1.5)
        if theirs:
            yield ratio_row(
                f"Order {order}: against the prototype", through / theirs[order], at_most=2
            )
    yield ratio_row("A step of a plain Python method, ns", step_nanoseconds(20, Naive(), 200_000))


def start_rows() -> Iterator[tuple[object, ...]]:
    scripts = {"bare": "import numba, numpy", "ours": FIRST_STEP}
    run = functools.partial(subprocess.run, check=True)
    seconds = compare(
        {
            name: functools.partial(run, [sys.executable, "-c", text])
            for name, text in scripts.items()
        }
    )
    allowed = round(2 * seconds["bare"] + 0.5, 2)
    yield ratio_row("Warm start to the first step, s", seconds["ours"], at_most=allowed)


def limit_rows() -> Iterator[tuple[object, ...]]:
    runs = [hyflex.solve(SwapSquare(200), CompiledNaive(), seconds=0.2) for _ in range(10)]
    worst = max(result.seconds for result in runs) - 0.2
    yield ratio_row("Worst overshoot of 0.2 s in 10 runs, ms", 1e3 * worst, at_most=20)
    sizes: list[int] = []

    def note_size(_: hyflex.Progress) -> None:
        sizes.append(psutil.Process().memory_info().rss)

    hyflex.solve(SwapSquare(200), CompiledNaive(), steps=10**8, progress=note_size)
    yield ratio_row(
        "Memory growth over 100 million steps, MB", (sizes[-1] - sizes[0]) / 1e6, at_most=1
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--prototype", type=Path, help="the prototype's folder; it is not shipped")
    prototype = parser.parse_args().prototype
    show("The framework", TARGET_COLUMNS, (*step_rows(prototype), *start_rows(), *limit_rows()))


if __name__ == "__main__":
    main()
