"""A large TSP file must load and start improving within 10 s, in under 1 GB.

A fresh process reads the file, so that imports count and the peak memory is the run's own.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import hyflex
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from domains import TSP
from hyperheuristics import create

SIDE = 1_000_000
# An optimal tour of n even cities in an area A is about this times sqrt(n A).
TOUR_CONSTANT = 0.7124


def write_instance(path: Path, cities: int) -> None:
    """Write a TSPLIB file of cities spread evenly over a square."""
    points = np.random.default_rng(0).integers(SIDE, size=(cities, 2)).tolist()
    header = f"TYPE : TSP\nDIMENSION : {cities}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n"
    rows = (f"{number} {x} {y}\n" for number, (x, y) in enumerate(points, 1))
    path.write_text(header + "".join(rows))


def measure(path: Path, method: str, seconds: float, launched: float) -> list[tuple[object, ...]]:
    """Load and solve the instance, and return the table's rows."""
    domain = TSP.load(str(path))
    loaded, loading_cpu = time.time() - launched, time.process_time()
    result = hyflex.solve(domain, create(method, {}, None), seconds=seconds, seed=1)
    before_search = time.time() - launched - result.seconds
    first, *better = result.trace
    improved = before_search + better[0].seconds if better else float("inf")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gigabytes = peak / 1e9 * (1 if sys.platform == "darwin" else 1024)
    estimate = TOUR_CONSTANT * SIDE * domain.instance.size**0.5
    return [
        ratio_row("Seconds until loaded", loaded),
        ratio_row("CPU seconds until loaded", loading_cpu),
        ratio_row("Seconds until the first tour", before_search + first.seconds),
        ratio_row("Seconds until a better tour", improved, at_most=10),
        ratio_row("Peak memory, GB", gigabytes, at_most=1),
        ratio_row("First tour / estimated optimum", first.cost / estimate),
        ratio_row(f"Tour after {seconds:g} s / estimated optimum", result.cost / estimate),
    ]


def main() -> None:
    """Print the table."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cities", type=int, default=100_000)
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--hh", default="lean_gihh")
    arguments = parser.parse_args()
    hyflex.precompile(TSP.load("random:20"), create(arguments.hh, {}, None))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "large.tsp")
        write_instance(path, arguments.cities)
        launched = time.time()
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            rows = pool.apply(measure, (path, arguments.hh, arguments.seconds, launched))
    show(f"{arguments.cities:,} cities, {arguments.hh}, compiled beforehand", TARGET_COLUMNS, rows)


if __name__ == "__main__":
    main()
