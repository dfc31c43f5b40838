"""Loading must grow in proportion to the input, and a first solution must leave time to search."""

import argparse
import time
from collections.abc import Iterator

import domains
import hyflex
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from hyperheuristics import create

SIZES = {
    "tsp": 1_000_000,
    "vrp": 100_000,
    "flow_shop": 5000,
    "bin_packing": 1_000_000,
    "max_sat": 1_000_000,
}
SECONDS = 2


def rows(name: str, size: int) -> Iterator[tuple]:
    load = domains.REGISTRY.find(name).load
    rivals = {each: lambda each=each: load(f"random:{each}") for each in (size // 10, size)}
    smaller, larger = compare(rivals, repeats=1, clock=time.process_time).values()
    yield ratio_row(f"{name}: processor seconds to load {size:,}", larger)
    yield ratio_row(f"{name}: that, over the time for a tenth", larger / smaller, at_most=13)
    result = hyflex.solve(load(f"random:{size}"), create("auto", {}), seconds=SECONDS, seed=1)
    first = result.trace[0]
    yield ratio_row(
        f"{name}: share of {SECONDS} s to construct", first.seconds / SECONDS, at_most=0.5
    )
    yield ratio_row(f"{name}: steps", result.steps, at_least=1)
    yield ratio_row(f"{name}: first cost over last", first.cost / result.cost)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("domains", nargs="*", default=list(SIZES))
    parser.add_argument("--size", type=int, help="in place of each domain's own")
    options = parser.parse_args()
    table = (row for name in options.domains for row in rows(name, options.size or SIZES[name]))
    show("Large random instances", TARGET_COLUMNS, table)


if __name__ == "__main__":
    main()
