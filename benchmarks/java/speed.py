"""Our classic heuristics against Java HyFlex's: calls a second, and lean_gihh end to end.

Both sides are measured by processor time, and Java has the flags of the `java` domain.
"""

import argparse
import os
import shutil
import statistics
import subprocess
from collections.abc import Iterator
from pathlib import Path

import hyflex
from benchmarks.measuring import show
from benchmarks.methods.chesc_instances import CLASSPATH, DOMAINS, chesc_entries, javas, ours
from domains.java.flags import flags_for, parse_options, version_of
from domains.java.machine import parse_classpath
from experiments.catalogue.entries import Entry
from experiments.catalogue.java import JAVA_CLASSES
from hyperheuristics import LeanGIHH

SLOT = "1"
OUR_SECONDS, JAVA_SECONDS = 0.5, 5.0
NO_LIMIT = 1e6


class Repeat(hyflex.CompiledHyperHeuristic):
    """Applies one heuristic to one new solution, again and again, as the Java harness does."""

    memory_size = 3

    def __init__(self, heuristic: int, seconds: float) -> None:
        self.heuristic = heuristic
        self.seconds = seconds
        self.rate = 0.0

    def solve(self, problem: hyflex.Problem) -> None:
        problem.initialise_solution(0)
        problem.initialise_solution(1)
        started, calls = problem.elapsed(), 1
        while problem.elapsed() - started < self.seconds:
            for _ in range(calls):
                problem.apply_heuristic(self.heuristic, 0, 2, 1)
            calls += calls // 8 + 1
        self.rate = problem.steps / (problem.elapsed() - started)

    def learned(self) -> dict[str, float]:
        return {"rate": self.rate}


def java_rates(entry: Entry, seconds: float) -> list[float]:
    """Time Java inside its own virtual machine, so that no bridge is charged to it."""
    harness = Path(__file__).with_name("CallsPerSecond.java")
    flags = flags_for(version_of(shutil.which("java") or "java"), parse_options(None))
    command = ["java", *flags, "-cp", os.pathsep.join(parse_classpath(CLASSPATH)), str(harness)]
    command += [JAVA_CLASSES[entry.domain], entry.hyflex_id, str(seconds)]
    lines = subprocess.check_output(command, text=True).splitlines()
    return [float(line.split()[1]) for line in lines if line.startswith("rate ")]


def our_rates(entry: Entry, seconds: float) -> list[float]:
    domain = ours(entry, "classic")
    domain.lower_bound = None
    methods = (Repeat(number, seconds) for number in range(domain.number_of_heuristics))
    # Under a limit on processor time, that is the clock that the method sees.
    results = (hyflex.solve(domain, method, cpu_seconds=NO_LIMIT, seed=1) for method in methods)
    return [result.learned["rate"] for result in results]


def call_rows(domains: tuple[str, ...], seconds: float) -> Iterator[tuple[object, ...]]:
    means = []
    for entry in chesc_entries(domains, SLOT):
        pairs = zip(our_rates(entry, seconds), java_rates(entry, seconds), strict=True)
        ratios = [our_rate / java_rate for our_rate, java_rate in pairs]
        means.append(statistics.geometric_mean(ratios))
        listed = " ".join(f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.1f}" for ratio in ratios)
        yield entry.domain, entry.name, means[-1], listed
    yield "all", "", statistics.geometric_mean(means), ""


def search_rows(domains: tuple[str, ...], slots: str, runs: int) -> Iterator[tuple[object, ...]]:
    def median(domain: hyflex.ProblemDomain, seconds: float) -> float:
        seeds = range(1, runs + 1)
        results = (
            hyflex.solve(domain, LeanGIHH(), cpu_seconds=seconds, seed=seed) for seed in seeds
        )
        return statistics.median(result.cost for result in results)

    for entry in chesc_entries(domains, slots):
        our_cost = median(ours(entry, "classic"), OUR_SECONDS)
        java_cost = median(javas(entry), JAVA_SECONDS)
        is_matched = our_cost <= java_cost * (1 + 1e-9)
        yield entry.name, f"{our_cost:.6g}", f"{java_cost:.6g}", "yes" if is_matched else "NO"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["calls", "search"])
    parser.add_argument("--domains", nargs="+", default=DOMAINS, choices=DOMAINS)
    parser.add_argument("--seconds", type=float, default=0.4, help="for each heuristic's calls")
    parser.add_argument("--runs", type=int, default=1, help="of each search")
    parser.add_argument("--slots", default="12345", help="which CHeSC instances are searched")
    options = parser.parse_args()
    domains = tuple(options.domains)
    if options.part == "calls":
        columns = ("Domain", "Instance", "Geometric mean", "By heuristic")
        show("Our calls a second over Java's", columns, call_rows(domains, options.seconds))
    else:
        columns = ("Instance", f"Ours, {OUR_SECONDS} s", f"Java, {JAVA_SECONDS} s", "Matched")
        show(
            "lean_gihh on classic heuristics",
            columns,
            search_rows(domains, options.slots, options.runs),
        )


if __name__ == "__main__":
    main()
