"""Project scheduling: the builder against a literal one, and `memetic` against the MISTA winner."""

import argparse
import functools
import time
from collections.abc import Iterator

import numpy as np

import hyflex
from benchmarks.domains.literal_builder import LiteralBuilder
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from domains import ProjectScheduling
from domains.project_scheduling.builder import Builder
from domains.project_scheduling.sequences import reach, shift
from domains.project_scheduling.solution import Plan
from experiments import create_executor
from experiments.catalogue import best_known, resolve_instance
from hyflex import arrays, jit
from hyperheuristics import Memetic

# The winner's mean total project delay after 300 s on eight threads (Kheiri 2014, Table 5.4).
WINNER = {
    "A-1": 1, "A-2": 2, "A-3": 0, "A-4": 65, "A-5": 155,
    "A-6": 141, "A-7": 605, "A-8": 292, "A-9": 208, "A-10": 880,
    "B-1": 352, "B-2": 452, "B-3": 554, "B-4": 1299, "B-5": 832,
    "B-6": 950, "B-7": 802, "B-8": 3323, "B-9": 4247, "B-10": 3290,
}  # fmt: skip
EASY = ["A-1", "A-2", "A-3", "A-4"]
B_SET = [name for name in WINNER if name.startswith("B")]
MOVES = 1000
LITERAL, WHOLE, REUSING = range(3)


def load(name: str, heuristics: str = "all") -> ProjectScheduling:
    return ProjectScheduling(resolve_instance("project_scheduling", name), heuristics=heuristics)


@hyflex.compiled
def try_moves(
    tuned: Builder, literal: LiteralBuilder, plan: Plan, way: int, count: int, rng: hyflex.Rng
) -> int:
    """Schedule inserts and changes of mode in turn, and return a checksum of all the finishes."""
    network, sequence, checksum = tuned.network, arrays.edit(plan.sequence), 0
    for move in range(count):
        source = target = rng.integers(network.size)
        activity, stop = sequence[source], network.size
        mode = plan.modes[activity]
        if move % 2:
            plan.modes[activity] = network.random_mode(activity, rng)
        else:
            first = reach(network, sequence, source, 0)
            target = rng.integers(first, reach(network, sequence, source, network.size - 1) + 1)
            stop = max(source, target) + 1
        shift(sequence, source, target)
        finishes = literal.finishes
        if way == LITERAL:
            literal.build(plan)
        else:
            if way == WHOLE:
                tuned.try_plan(plan, 0, network.size)
            else:
                tuned.try_plan(plan, min(source, target), stop)
            finishes = tuned.finishes
            # The builder stops early where it sees that the schedule stays as it is.
            if tuned.count < network.size:
                finishes = arrays.edit(plan.finishes)
        for each in range(network.size):
            checksum += (each + 1) * finishes[each]
        shift(sequence, target, source)
        plan.modes[activity] = mode
    return checksum


def builder_row(name: str, ratios: list[tuple[float, float]]) -> tuple[object, ...]:
    """Time the builders on the neighbours of a good solution."""
    domain = load(name)
    domain.seed(1)
    domain.initialise_solution(0)
    plan = domain.blank_solution()
    domain.import_solution(plan, domain.get_solution(0))
    tuned, literal = domain.builder, LiteralBuilder(domain.network)
    jit.call(literal.build, plan)
    plan.finishes[:] = literal.finishes[:-1]
    checksums = set()

    def run(way: int, count: int) -> None:
        checksum = jit.call(try_moves, tuned, literal, plan, way, count, hyflex.Rng(1))
        checksums.update([checksum] if count else [])

    rivals = {str(way): functools.partial(run, way, MOVES) for way in (LITERAL, WHOLE, REUSING)}
    *times, overhead = compare(
        rivals | {"call": functools.partial(run, LITERAL, 0)}, 3, time.thread_time
    ).values()
    slow, whole, reusing = (1e6 * (each - overhead) / MOVES for each in times)
    ratios.append((slow / whole, slow / reusing))
    return name, slow, whole, reusing, *ratios[-1], "yes" if len(checksums) == 1 else "NO"


def builder(names: list[str]) -> list[tuple[object, ...]]:
    ratios: list[tuple[float, float]] = []
    columns = ("Instance", "Literal", "Tuned, whole", "Tuned", "Ratio, whole", "Ratio", "Same")
    rows = (builder_row(name, ratios) for name in names)
    show("Microseconds to schedule a neighbour", columns, rows)
    whole, reusing = np.exp(np.log(ratios).mean(axis=0)).tolist()
    return [
        ratio_row("Builder's speed-up, geometric mean", reusing, at_least=4),
        ratio_row("The same without reusing the prefix", whole),
    ]


def quality(names: list[str], options: argparse.Namespace) -> list[tuple[object, ...]]:
    gaps, misses = [], []

    def rows() -> Iterator[tuple[object, ...]]:
        with create_executor(options.workers) as executor:
            for name in names:
                domain, known = (
                    load(name, options.heuristics),
                    best_known("project_scheduling", name),
                )
                delay, makespan = known.parts
                target = delay + (makespan + 0.5) / 1e6 if name in EASY else None
                limits = {"seconds": options.seconds, "target": target, "seed": options.seed}
                result = hyflex.solve(domain, Memetic(), executor=executor, **limits)
                assert domain.is_feasible(result.solution)
                found = tuple(domain.objectives(result.solution).values())
                gap = 100 * (found[0] - WINNER[name]) / max(WINNER[name], 1)
                gaps.extend([gap] if name in B_SET else [])
                misses.extend([found > known.parts] if name in EASY else [])
                yield name, "{}/{}".format(*found), WINNER[name], gap, known.text, result.seconds

    columns = ("Instance", "Delay/makespan", "Winner's mean", "Gap, %", "Best known", "Seconds")
    show(f"memetic, {options.seconds:g} s with {options.workers} workers", columns, rows())
    easy = [ratio_row("A-1 to A-4 above the best known", sum(misses), at_most=0)] if misses else []
    return easy + ([ratio_row("B set's mean gap, %", np.mean(gaps), at_most=3)] if gaps else [])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("builder", "quality"))
    parser.add_argument("--instances", nargs="+", choices=WINNER, metavar="NAME")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--heuristics", choices=("all", "classic"), default="all")
    options = parser.parse_args()
    targets = [] if options.only == "quality" else builder(options.instances or B_SET)
    if options.only != "builder":
        targets += quality(options.instances or EASY + B_SET, options)
    show("Targets", TARGET_COLUMNS, targets)


if __name__ == "__main__":
    main()
