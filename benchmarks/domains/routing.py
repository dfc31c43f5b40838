"""`auto` on VRPLIB's instances, beside PyVRP in the same run, and on the asymmetric TSPs."""

import argparse
import importlib.util
import math
import statistics
from collections.abc import Iterator

import domains
import hyflex
from benchmarks.measuring import show
from experiments.catalogue import best_known, resolve_instance
from hyperheuristics import create

# The domain, the instances, the seconds, the most for their mean gap in percent, and for PyVRP its
# rounding and what its cost is divided by.
GROUPS = {
    "small": ("vrp", ("X-n101-k25", "X-n200-k36", "X-n298-k31"), 10, 1, ("round", 1)),
    "large": ("vrp", ("X-n1001-k43",), 10, 3, ("round", 1)),
    "fleet": ("vrp", ("X115-HVRP",), 30, 4, ("exact", 100_000)),
    "depots": ("vrp", ("PR11A",), 30, 4, ("exact", 1)),
    **{
        name: ("tsp", (name,), 10, 1, None)
        for name in ("br17", "ft53", "ftv70", "ftv170", "rbg403")
    },
}


def own_cost(domain_name: str, name: str, seconds: float, seed: int) -> float:
    domain = domains.REGISTRY.find(domain_name).load(name)
    result = hyflex.solve(domain, create("auto", {}), seconds=seconds, seed=seed)
    return domain.evaluate(result.solution) if domain.is_feasible(result.solution) else math.inf


def pyvrp_cost(name: str, seconds: float, seed: int, rounding: str, divisor: float) -> float:
    import pyvrp

    data = pyvrp.read(resolve_instance("vrp", name), round_func=rounding)
    stop = pyvrp.stop.MaxRuntime(seconds)
    return pyvrp.solve(data, stop, seed=seed, display=False).cost() / divisor


def rows(options: argparse.Namespace) -> Iterator[tuple]:
    seeds = range(1, options.runs + 1)
    for group in options.groups or GROUPS:
        domain, names, seconds, target, reading = GROUPS[group]
        own, theirs = [], []
        for name in names:
            known = best_known(domain, name).cost
            costs = [own_cost(domain, name, seconds, seed) for seed in seeds]
            own.append(100 * (statistics.median(costs) / known - 1))
            if reading and importlib.util.find_spec("pyvrp"):
                costs = [pyvrp_cost(name, seconds, seed, *reading) for seed in seeds]
                theirs.append(100 * (statistics.median(costs) / known - 1))
        gap, rival = statistics.mean(own), statistics.mean(theirs) if theirs else ""
        yield ", ".join(names), seconds, gap, rival, target, "yes" if gap <= target else "NO"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"some of {', '.join(GROUPS)} (default: all)")
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    columns = ("Instances", "Seconds", "Gap, %", "PyVRP's gap, %", "At most", "Met")
    show(f"Mean gap to the best known cost, medians of {options.runs} runs", columns, rows(options))


if __name__ == "__main__":
    main()
