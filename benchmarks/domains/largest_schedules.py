"""Rosters, timetables, projects and assignments at their stated limits: do they really solve?"""

import argparse
import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import domains
import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show

LARGEST = {
    "nurse_rostering": 2000,
    "school_timetabling": 1000,
    "exam_timetabling": 20_000,
    "project_scheduling": 10_000,
    "qap": 5000,
}
# A QAP of this size has a tenth of the largest one's cells.
TENTH_OF_QAP = 1581


def time_qap(size: int) -> float:
    domain_class, started = domains.QAP, time.process_time()
    domain_class.load(f"random:{size}")
    return time.process_time() - started


def qap_loading_seconds(size: int) -> float:
    """Load in a new process, so that no size gains from memory that another has left."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(time_qap, size).result()


def rows(seconds: float) -> Iterator[tuple]:
    for name, size in LARGEST.items():
        domain = domains.REGISTRY.find(name).load(f"random:{size}")
        method = hyperheuristics.create("auto")
        hyflex.precompile(domain, method)
        result = hyflex.solve(domain, method, seconds=seconds, seed=1)
        first = result.trace[0]
        yield ratio_row(
            f"{name}: share spent on constructing", first.seconds / seconds, at_most=0.5
        )
        yield ratio_row(f"{name}: last cost over first", result.cost / first.cost, at_most=1)
    growth = qap_loading_seconds(LARGEST["qap"]) / qap_loading_seconds(TENTH_OF_QAP)
    yield ratio_row("qap: loading time at ten times the input", growth, at_most=13)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2)
    seconds = parser.parse_args().seconds
    show(f"The largest random instances, for {seconds:g} s", TARGET_COLUMNS, rows(seconds))


if __name__ == "__main__":
    main()
