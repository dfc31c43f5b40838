"""Nurse rostering: a swap against a full evaluation, and runs against the best known costs."""

import argparse
import statistics
import time
from collections.abc import Iterator

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from domains import NurseRostering
from domains.nurse_rostering.heuristics.moves import LONGEST_BLOCK
from domains.nurse_rostering.rules.tables import block
from domains.nurse_rostering.solution import Roster
from domains.nurse_rostering.trial import NO_LIMIT
from experiments import create_executor
from experiments.catalogue import best_known, resolve_instance
from hyflex import jit
from hyflex.kit import two_distinct

# The least of the 20 entrants' medians after 600 s, from the organisers of CHeSC 2011.
CHESC_BEST = {
    "Ikegami-3Shift-DATA1.2": 18, "MER-A": 9625, "ERRVH-B": 3223, "BCV-A.12.1": 1558,
    "ORTEC01": 315,
}  # fmt: skip
# The text instances, and how far above its best known cost each may end. None asks for feasibility.
TEXT_GAPS = {1: 0, 2: 0, 4: 0, 6: 10, 8: 10, 10: 10, 12: 10, 16: 10, 20: None}
SWAPS, EVALUATIONS = 500_000, 10_000


def load(name: str) -> NurseRostering:
    return NurseRostering(resolve_instance("nurse_rostering", name))


@hyflex.compiled
def repeat(domain: NurseRostering, roster: Roster, rng: hyflex.Rng, swaps: int, full: int) -> None:
    """Evaluate a roster in full, and then swap blocks, each costed to the end and committed."""
    domain.refresh(roster)
    for _ in range(full):
        domain.refresh(roster)
    while swaps:
        nurse, other = two_distinct(domain.moves.nurses, rng)
        length = 1 + rng.integers(LONGEST_BLOCK)
        start = rng.integers(domain.moves.days - length + 1)
        domain.moves.swap(roster, nurse, other, block(start, length))
        swaps -= domain.trial.attempt(roster, NO_LIMIT)


def speed_rows() -> Iterator[tuple]:
    domain = load("MER-A")
    domain.seed(1)
    domain.initialise_solution(0)
    first = domain.get_solution(0)

    def timed(swaps: int, evaluations: int):
        roster = domain.blank_solution()
        domain.import_solution(roster, first)
        return lambda: jit.call(repeat, domain, roster, hyflex.Rng(1), swaps, evaluations)

    rivals = {"none": timed(0, 0), "swap": timed(SWAPS, 0), "full": timed(0, EVALUATIONS)}
    seconds = compare(rivals, 3, time.process_time)
    swap = (seconds["swap"] - seconds["none"]) / SWAPS
    full = (seconds["full"] - seconds["none"]) / EVALUATIONS
    yield ratio_row("A swap, made whatever it costs (ns)", 1e9 * swap)
    yield ratio_row("A full compiled evaluation (ns)", 1e9 * full)
    yield ratio_row("Swaps in the time of a full evaluation", full / swap, at_least=20)


def run(name: str, method: str, seconds: float, seed: int) -> float:
    return hyflex.solve(load(name), hyperheuristics.create(method), seconds=seconds, seed=seed).cost


def quality_rows(options: argparse.Namespace) -> Iterator[tuple]:
    met = 0
    with create_executor(workers=options.workers) as executor:
        for name in options.instances:
            runs = [
                executor.submit(run, name, options.method, options.seconds, seed)
                for seed in range(1, options.runs + 1)
            ]
            costs = sorted(int(each.result()) for each in runs)
            median = statistics.median(costs)
            met += median <= CHESC_BEST[name]
            yield *ratio_row(name, median, at_most=CHESC_BEST[name]), costs
    yield *ratio_row("Instances met", met, at_least=4), ""


def text_rows(options: argparse.Namespace) -> Iterator[tuple]:
    for number, most in TEXT_GAPS.items():
        name = f"Instance{number}"
        seeds = range(1, options.runs + 1)
        costs = sorted(int(run(name, options.method, options.seconds, seed)) for seed in seeds)
        median = statistics.median(costs)
        if most is None:
            breaches = median // load(name).ward.breach_cost
            yield *ratio_row(f"Breaches on {name}", breaches, at_most=0), costs
        else:
            gap = 100 * (median / float(best_known("nurse_rostering", name).text) - 1)
            yield *ratio_row(f"Gap on {name} (%)", gap, at_most=most), costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=("speed", "quality", "text"))
    parser.add_argument("--instances", nargs="+", choices=CHESC_BEST, default=list(CHESC_BEST))
    parser.add_argument("--method", default="auto")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    if "speed" in (options.parts or ["speed"]):
        show("Incremental evaluation on MER-A", TARGET_COLUMNS, speed_rows())
    if "quality" in (options.parts or ["quality"]):
        title = (
            f"Medians of {options.method} after {options.seconds:g} s, against CHeSC 2011's best"
        )
        show(title, (*TARGET_COLUMNS, "Runs"), quality_rows(options))
    if "text" in (options.parts or []):
        title = f"Medians of {options.method} after {options.seconds:g} s; the targets allow 30 s"
        show(title, (*TARGET_COLUMNS, "Runs"), text_rows(options))


if __name__ == "__main__":
    main()
