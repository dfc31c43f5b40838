"""The wait before the first answer, and the cost of a cheap step, against an earlier commit."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import show

ROOT = Path(__file__).parents[1]
DOMAINS = (
    *("magic_square", "max_sat", "bin_packing", "flow_shop", "tsp", "vrp", "nurse_rostering"),
    *("qap", "project_scheduling", "school_timetabling", "exam_timetabling"),
)
STEP = (
    "from benchmarks.core import *;"
    "print(min(step_nanoseconds({order}, {method}(), {steps}) for _ in range(7)))"
)


def python(tree: Path, cache: str, *arguments: str) -> str:
    """Run Python on the code in a folder, and return what it prints."""
    environment = os.environ | {"HYFLEX_CACHE": cache, "PYTHONPATH": str(tree)}
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=tree, env=environment, check=True, capture_output=True, text=True
    ).stdout


def cold_seconds(tree: Path, domain: str) -> float:
    instance = "20" if domain == "magic_square" else "random:20"
    with tempfile.TemporaryDirectory() as cache:
        started = time.perf_counter()
        python(
            tree, cache, "-m", "experiments", "solve", domain, instance, "--steps", "1", "--json"
        )
        return time.perf_counter() - started


def cold_rows(earlier: Path, domains: list[str]) -> Iterator[tuple[object, ...]]:
    totals = [0.0, 0.0]
    for domain in domains:
        before, now = (cold_seconds(tree, domain) for tree in (earlier, ROOT))
        totals = [totals[0] + before, totals[1] + now]
        yield domain, before, now, now / before
    yield "all", *totals, totals[1] / totals[0]


def step_rows(earlier: Path) -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as cache:
        for method, order, steps in (
            ("CompiledNaive", 20, 5_000_000),
            ("CompiledNaive", 200, 5_000_000),
            ("Naive", 20, 200_000),
        ):
            script = STEP.format(order=order, method=method, steps=steps)
            before, now = (float(python(tree, cache, "-c", script)) for tree in (earlier, ROOT))
            yield f"{method}, order {order}", before, now, now / before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default="a341ffa", help="a commit of this repository")
    parser.add_argument("--domains", nargs="*", default=DOMAINS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        archive = subprocess.check_output(["git", "archive", options.against], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", scratch], input=archive, check=True)
        python(earlier := Path(scratch), scratch, "-m", "compileall", "-q", ".")
        columns = (options.against, "Now", "Ratio")
        show("A cheap step, ns", ("Method", *columns), step_rows(earlier))
        if options.domains:
            rows = cold_rows(earlier, options.domains)
            show("`hyflex solve` from an empty cache, s", ("Domain", *columns), rows)


if __name__ == "__main__":
    main()
