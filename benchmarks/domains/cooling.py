"""The domains that anneal, under the simplest method that sets their temperature."""

import argparse
import statistics
from collections.abc import Iterator

import domains
import hyflex
from benchmarks.measuring import show
from experiments.catalogue import best_known, resolve_instance
from hyflex import kit


class Cooling(hyflex.HyperHeuristic):
    """Lower the temperature from 1 to 0 over the budget, and accept everything."""

    def solve(self, problem: hyflex.Problem) -> None:
        numbers = range(problem.number_of_heuristics)
        annealers = [each for each in numbers if problem.parameters_of(each) == (kit.TEMPERATURE,)]
        problem.initialise_solution(0)
        while not problem.should_stop():
            heuristic = annealers[problem.steps % len(annealers)]
            problem.set_parameter(heuristic, 0, 1 - problem.progress())
            problem.apply_heuristic(heuristic, 0, 0)


def rows(options: argparse.Namespace) -> Iterator[tuple]:
    for name in options.instances:
        domain = domains.REGISTRY.find(options.domain).load(resolve_instance(options.domain, name))
        results = [
            hyflex.solve(domain, Cooling(), seconds=options.seconds, seed=seed)
            for seed in range(1, options.runs + 1)
        ]
        feasible = sum(domain.is_feasible(result.solution) for result in results)
        known = best_known(options.domain, name)
        median = statistics.median(result.cost for result in results)
        yield name, median, known.text if known else "", feasible


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("domain")
    parser.add_argument("instances", nargs="+")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    columns = ("Instance", "Median", "Best known", "Feasible runs")
    show(f"Linear cooling for {options.seconds:g} s", columns, rows(options))


if __name__ == "__main__":
    main()
