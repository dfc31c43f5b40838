"""Rosters, timetables, projects and assignments at their stated limits: do they really solve?"""

import argparse
import time
from collections.abc import Iterator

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


def load(name: str, size: int) -> tuple[hyflex.ProblemDomain, float]:
    domain_class, started = domains.REGISTRY.find(name), time.process_time()
    return domain_class.load(f"random:{size}"), time.process_time() - started


def rows(seconds: float) -> Iterator[tuple]:
    for name, size in LARGEST.items():
        domain, loading = load(name, size)
        method = hyperheuristics.create("auto")
        hyflex.precompile(domain, method)
        result = hyflex.solve(domain, method, seconds=seconds, seed=1)
        first = result.trace[0]
        yield ratio_row(
            f"{name}: share spent on constructing", first.seconds / seconds, at_most=0.5
        )
        yield ratio_row(f"{name}: last cost over first", result.cost / first.cost, at_most=1)
        if name == "qap":
            growth = loading / load(name, TENTH_OF_QAP)[1]
            yield ratio_row("qap: loading time at ten times the input", growth, at_most=13)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=2)
    seconds = parser.parse_args().seconds
    show(f"The largest random instances, for {seconds:g} s", TARGET_COLUMNS, rows(seconds))


if __name__ == "__main__":
    main()
