"""`lean_gihh` on classic heuristics against 10 s of AdapHH: `python -m benchmarks.methods.adaphh`.

AdapHH's costs are published medians on Java HyFlex, from another machine, so this is a guide. A run
stops when it reaches that cost, and counts if it took at most a second of CPU time. On a busy
machine, raise --seconds so that each run gets its second.
"""

import argparse
import math
import statistics
from collections.abc import Iterator, Sequence

import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from benchmarks.methods.chesc_instances import chesc_entries, ours
from experiments.published.figures import read_figures

DOMAINS = ("max_sat", "bin_packing", "flow_shop", "tsp", "vrp")
CPU_SECONDS, WANTED_SHARE = 1, 20 / 25
COLUMNS = ("Domain", "Instance", "AdapHH", "Ours", "CPU seconds to reach it", "Met")


def rows(options: argparse.Namespace, verdicts: list[bool]) -> Iterator[Sequence[object]]:
    """Run each instance, and append to `verdicts` whether its median run was in time."""
    rival = read_figures("adaphh_10s")["median"]
    method = hyperheuristics.create("lean_gihh")
    for entry in chesc_entries(tuple(options.domains), options.slots):
        domain = ours(entry, options.heuristics)
        target = float(rival[entry.domain, entry.name, "AdapHH"])
        results = [
            hyflex.solve(domain, method, seconds=options.seconds, target=target, seed=seed)
            for seed in range(options.runs)
        ]
        cost = statistics.median(result.cost for result in results)
        seconds = statistics.median(
            result.cpu_seconds if result.cost <= target else math.inf for result in results
        )
        verdicts.append(seconds <= CPU_SECONDS)
        yield entry.domain, entry.name, target, cost, seconds, "yes" if verdicts[-1] else "NO"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--domains", nargs="+", choices=DOMAINS, default=DOMAINS)
    parser.add_argument("--slots", default="12345", help="which of a domain's five instances")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=CPU_SECONDS, help="wall time of a run")
    parser.add_argument("--heuristics", choices=("classic", "all"), default="classic")
    options = parser.parse_args()
    verdicts: list[bool] = []
    show("lean_gihh in 1 s against AdapHH in 10 s", COLUMNS, rows(options, verdicts))
    wanted = round(WANTED_SHARE * len(verdicts))
    total = ratio_row(f"Instances met, of {len(verdicts)}", sum(verdicts), at_least=wanted)
    show("In all", TARGET_COLUMNS, [total])


if __name__ == "__main__":
    main()
