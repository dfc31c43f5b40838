"""Our MSHH on the Java domains, beside Table 5.9 of Kheiri (2014), whose runs took 600 s."""

import argparse
import statistics
from collections.abc import Iterator

import hyflex
from benchmarks.measuring import show
from benchmarks.methods.chesc_instances import DOMAINS, chesc_entries, javas, published
from hyperheuristics import MSHH

COLUMNS = ("Instance", "Costs", "Mean", "Thesis", "Its deviation", "Within two", "CPU seconds")


def rows(options: argparse.Namespace) -> Iterator[tuple[object, ...]]:
    thesis = published("thesis_table_5_9.csv", "MSHH")
    for entry in chesc_entries(tuple(options.domains), options.slots):
        domain, row = javas(entry), thesis[entry.domain, entry.chesc_slot]
        results = [
            hyflex.solve(domain, MSHH(), seconds=options.seconds, seed=seed)
            for seed in range(1, options.runs + 1)
        ]
        mean = statistics.mean(result.cost for result in results)
        is_within = mean <= float(row["mean"]) + 2 * float(row["std"])
        costs = ", ".join(f"{result.cost:.6g}" for result in results)
        cpu_seconds = statistics.mean(result.cpu_seconds for result in results)
        verdict = "yes" if is_within else "NO"
        yield entry.name, costs, mean, row["mean"], row["std"], verdict, cpu_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--domains", nargs="+", default=DOMAINS, choices=DOMAINS)
    parser.add_argument("--slots", default="13")
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--runs", type=int, default=3)
    options = parser.parse_args()
    show(
        f"MSHH on Java HyFlex, {options.runs} runs of {options.seconds:g} s", COLUMNS, rows(options)
    )


if __name__ == "__main__":
    main()
