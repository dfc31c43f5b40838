"""`auto` on the small domains, against half and a tenth of its time for a tuned annealer."""

import argparse
from collections.abc import Iterator

import hyflex
from benchmarks import yardstick
from benchmarks.measuring import show
from benchmarks.yardstick.annealer import median_cost, tuned
from hyperheuristics import Auto

COLUMNS = ("Domain", "auto", "Annealer, half the time", "A tenth", "No worse than", "Temperatures")


def rows(domains: tuple[type, ...], seconds: float, seeds: range) -> Iterator[tuple[object, ...]]:
    for cls in domains:
        hyflex.check_domain(domain := cls(), steps=100, bounds_check=False)
        rival = tuned(domain, seconds / 2)
        ours = median_cost(domain, Auto(), seconds, seeds)
        half, tenth = (median_cost(domain, rival, seconds / part, seeds) for part in (2, 10))
        beaten = "half" if ours <= half else "a tenth" if ours <= tenth else "NEITHER"
        costs = (f"{cost:.7g}" for cost in (ours, half, tenth))
        yield cls.__name__, *costs, beaten, f"{rival.hot:.3g} to {rival.cold:.3g}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("half", choices=("tuning", "test"))
    parser.add_argument("--seconds", type=float, default=1.0)
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    domains = yardstick.TEST if options.half == "test" else yardstick.TUNING
    title = f"The {options.half} half, medians of {options.runs} × {options.seconds:g} s"
    show(title, COLUMNS, rows(domains, options.seconds, range(1, options.runs + 1)))


if __name__ == "__main__":
    main()
