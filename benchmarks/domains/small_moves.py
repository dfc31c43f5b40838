"""A small move's time at ten times the size: `python -m benchmarks.domains.small_moves`.

Each step applies one heuristic to the same solution, so it includes undoing the step before.
"""

import argparse
from collections.abc import Iterator, Sequence

import domains
import hyflex
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show

GROWTH, MOST_SLOWDOWN, REPEATS = 10, 3, 3

# For each domain, the smaller size and its small moves.
MOVES = {
    "max_sat": (700, ("flip_random", "flip_in_broken", "walksat")),
    "bin_packing": (500, ("exchange", "exchange_upwards")),
    "flow_shop": (50, ("swap_jobs", "nudge_job")),
    "tsp": (1000, ("swap_cities", "double_bridge")),
    "vrp": (100, ("swap_adjacent", "exchange_nearby")),
}


class Repeat(hyflex.CompiledHyperHeuristic):
    """Apply one heuristic at its least strength, and accept nothing."""

    def __init__(self, heuristic: int) -> None:
        self.heuristic = heuristic

    def solve(self, problem: hyflex.Problem) -> None:
        problem.intensity_of_mutation = problem.depth_of_search = 0.0
        problem.initialise_solution(0)
        while not problem.should_stop():
            problem.apply_heuristic(self.heuristic, 0, 1)


def nanoseconds(domain: hyflex.ProblemDomain, move: str, steps: int) -> float:
    """Return the CPU time of one step, without that of the construction."""
    method = Repeat([heuristic.name for heuristic in domain.heuristic_table()].index(move))
    domain.lower_bound = None
    start, whole = (
        min(hyflex.solve(domain, method, steps=count, seed=1).cpu_seconds for _ in range(REPEATS))
        for count in (1, steps + 1)
    )
    return 1e9 * (whole - start) / steps


def rows(names: Sequence[str], steps: int) -> Iterator[Sequence[object]]:
    """Measure each small move of these domains at both sizes."""
    for name in names:
        size, moves = MOVES[name]
        pair = [domains.REGISTRY.find(name).load(f"random:{n}") for n in (size, GROWTH * size)]
        for move in moves:
            small, large = (nanoseconds(domain, move, steps) for domain in pair)
            label = f"{name} {move}, size {size} to {GROWTH * size}"
            yield *ratio_row(label, large / small, at_most=MOST_SLOWDOWN), small, large


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--domains", nargs="+", choices=MOVES, default=list(MOVES))
    parser.add_argument("--steps", type=int, default=200_000)
    options = parser.parse_args()
    columns = (*TARGET_COLUMNS, "ns, small", "ns, large")
    show("Small moves at ten times the size", columns, rows(options.domains, options.steps))


if __name__ == "__main__":
    main()
