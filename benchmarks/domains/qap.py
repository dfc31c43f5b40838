"""Quadratic assignment: `python -m benchmarks.domains.qap [iteration] [scipy] [heuristics]`.

It needs QAPLIB (`hyflex data fetch qap`), and `iteration` needs a C compiler.
"""

import argparse
import ctypes
import itertools
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy.optimize import quadratic_assignment

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from domains import QAP
from experiments.catalogue import best_known, data_folder, resolve_instance

ITERATIONS = 20_000
METAHEURISTICS = ("simulated_annealing", "tabu_search", "fast_ant_system", "breakout_local_search")


class OneCall(hyflex.HyperHeuristic):
    """Apply one heuristic to the first solution."""

    def __init__(self, heuristic: str) -> None:
        self.heuristic = METAHEURISTICS.index(heuristic)

    def solve(self, problem: hyflex.Problem) -> None:
        problem.initialise_solution(0)
        problem.apply_heuristic(self.heuristic, 0, 0)


def load(name: str, ranges: dict[str, float] | None = None) -> QAP:
    return QAP.load(resolve_instance("qap", name), ranges=ranges)


def gap(name: str, cost: float) -> float:
    """Return the percentage above the best known value."""
    known = best_known("qap", name)
    best = float(known.text) if known else np.nan
    return 100 * (cost - best) / max(1.0, best)


def textbook_search(folder: str) -> Callable[..., int]:
    """Compile the C baseline."""
    source, library = Path(__file__).with_name("qap_textbook.c"), f"{folder}/textbook.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library], check=True)
    search = ctypes.CDLL(library).tabu_search
    array = np.ctypeslib.ndpointer(np.int32, flags="C")
    search.argtypes = [ctypes.c_int, array, array, array, ctypes.c_long, ctypes.c_long]
    search.restype = ctypes.c_long
    return search


def iteration() -> None:
    """Time tabu search on tai100a.

    Both sides start from QAPLIB's solution. Neither improves on it, so every iteration is a
    failure, and the limit on failures is the number of iterations.
    """
    domain = load("tai100a", {"tabu_search.failures": ITERATIONS / 100})
    start = domain.read_solution(data_folder() / "qap" / "tai100a.sln")
    cost = domain.evaluate(start)
    matrices = domain.instance.flows.astype(np.int32), domain.instance.distances.astype(np.int32)
    domain.set_solution(0, start)

    def ours() -> None:
        assert domain.apply_heuristic(METAHEURISTICS.index("tabu_search"), 0, 1) == cost

    def textbook() -> None:
        locations = start.astype(np.int32)
        assert search(100, *matrices, locations, cost, ITERATIONS) == domain.evaluate(locations)

    with tempfile.TemporaryDirectory() as folder:
        search = textbook_search(folder)
        times = compare({"hyflex": ours, "C at -O2": textbook}, 3, time.process_time)
    rows = [ratio_row(f"µs, {name}", 1e6 * each / ITERATIONS) for name, each in times.items()]
    rows.append(ratio_row("C / hyflex", times["C at -O2"] / times["hyflex"], at_least=2))
    show("A tabu iteration on tai100a", TARGET_COLUMNS, rows)


def restarted_scipy(domain: QAP, cpu_seconds: float) -> int:
    """Return the best cost of SciPy's FAQ method from random starts. Its 2-opt is far slower."""
    matrices = domain.instance.flows.astype(float), domain.instance.distances.astype(float)
    options = {"P0": "randomized", "rng": np.random.default_rng(1)}
    deadline, costs = time.thread_time() + cpu_seconds, list[int]()
    while not costs or time.thread_time() < deadline:
        costs.append(domain.evaluate(quadratic_assignment(*matrices, options=options).col_ind))
    return min(costs)


def against_scipy(names: list[str], seconds: float, method: str) -> None:
    """Give SciPy as much CPU time as a run of hyflex took."""

    def row(name: str) -> tuple[object, ...]:
        domain = load(name)
        result = hyflex.solve(domain, hyperheuristics.create(method), seconds=seconds, seed=1)
        theirs = restarted_scipy(domain, result.cpu_seconds)
        verdict = "yes" if result.cost <= theirs else "NO"
        return name, result.cpu_seconds, gap(name, result.cost), gap(name, theirs), verdict

    columns = ("Instance", "CPU seconds", f"{method}, gap %", "SciPy, gap %", "Never worse")
    show("Against scipy.optimize.quadratic_assignment", columns, map(row, names))


def heuristics(names: list[str], seconds: float) -> None:
    """Run each metaheuristic alone, in one call that lasts the whole time."""
    lengths = ("iterations", "failures", "iterations", "iterations")
    endless = {
        f"{name}.{length}": 1e9 for name, length in zip(METAHEURISTICS, lengths, strict=True)
    }

    def row(name: str) -> list[object]:
        run = partial(hyflex.solve, load(name, endless), seconds=seconds, seed=1)
        return [name, *(gap(name, run(OneCall(each)).cost) for each in METAHEURISTICS)]

    show(f"Gap % after {seconds:g} s", ["Instance", *METAHEURISTICS], map(row, names))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["iteration", "scipy"])
    parser.add_argument("--instances", nargs="+", help="by default, all sko and tai instances")
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--method", default="fs_ils", help="the hyper-heuristic that meets SciPy")
    options = parser.parse_args()
    found = (sorted((data_folder() / "qap").glob(f"{kind}*.dat")) for kind in ("sko", "tai"))
    names = options.instances or [path.stem for path in itertools.chain(*found)]
    parts: dict[str, Callable[[], None]] = {
        "iteration": iteration,
        "scipy": partial(against_scipy, names, options.seconds, options.method),
        "heuristics": partial(heuristics, names, options.seconds),
    }
    for name in options.parts:
        parts[name]()


if __name__ == "__main__":
    main()
