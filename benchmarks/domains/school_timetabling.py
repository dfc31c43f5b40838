"""School timetables beside Round 2 of ITC 2011: `python -m benchmarks.domains.school_timetabling`.

The published pairs are the best of 10 runs of 1000 s (Kheiri 2014, Table 5.2). They are only a
guide, since the files here are later editions. With `--method hysst --heuristics classic` the
table is the thesis's own experiment. `--small-moves` times single moves instead.
"""

import argparse
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import hyflex
import hyperheuristics
from benchmarks.domains import small_moves
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from domains import SchoolTimetabling
from experiments.catalogue import best_known, entries, resolve_instance

DOMAIN = "school_timetabling"
FEASIBLE_TARGET, BETTER_TARGET = 20, 12

Pair = tuple[int, int]

# HySST's pair, and that of GOAL, the winner. The table caps an objective at 99999.
ROUND_2: dict[str, tuple[Pair, Pair]] = {
    "BR-SA-00": ((1, 69), (1, 51)),
    "BrazilInstance3": ((0, 96), (0, 87)),
    "BR-SN-00": ((2, 229), (4, 207)),
    "FinlandElementarySchool": ((0, 4), (0, 3)),
    "FinlandSecondarySchool2": ((0, 6), (0, 0)),
    "GreeceFirstHighSchoolAigio2010": ((0, 322), (0, 6)),
    "IT-I4-96": ((0, 4012), (0, 169)),
    "KS-PR-11": ((1065, 17431), (38, 9789)),
    "NL-KP-03": ((0, 47560), (0, 87084)),
    "NetherlandsKottenpark2008": ((32, 71562), (10, 33034)),
    "NL-KP-09": ((33, 99999), (25, 14030)),
    "ZA-WD-09": ((2, 47), (2, 12)),
    "ES-SS-08": ((0, 1247), (0, 597)),
    "GreeceWesternGreeceUniversityInstance3": ((0, 10), (0, 5)),
    "GR-PA-08": ((0, 16), (0, 5)),
    "GreeceWesternGreeceUniversityInstance5": ((0, 1), (0, 0)),
}


class Run(NamedTuple):
    """One instance's result."""

    name: str
    pair: Pair
    cpu_seconds: float

    @property
    def beats_hysst(self) -> bool:
        """Whether this is a Round 2 instance, with a better pair than HySST's."""
        return self.name in ROUND_2 and self.pair < ROUND_2[self.name][0]


def run(name: str, options: argparse.Namespace) -> Run:
    """Solve an instance, and cost the result from scratch."""
    domain = SchoolTimetabling(resolve_instance(DOMAIN, name), heuristics=options.heuristics)
    method = hyperheuristics.create(options.method)
    result = hyflex.solve(domain, method, seconds=options.seconds, seed=options.seed)
    assert result.cost == domain.evaluate(result.solution)
    infeasibility, objective = map(int, domain.objectives(result.solution).values())
    return Run(name, (infeasibility, objective), result.cpu_seconds)


def quality(options: argparse.Namespace) -> None:
    """Print a row for each instance, and then the targets."""
    runs: list[Run] = []

    def row(each: Run) -> Sequence[object]:
        runs.append(each)
        pairs = ["{}/{}".format(*pair) for pair in (each.pair, *ROUND_2.get(each.name, ()))]
        known = best_known(DOMAIN, each.name, {})
        verdict = ("yes" if each.beats_hysst else "NO") if each.name in ROUND_2 else ""
        padded = [*pairs, "", ""][:3]
        return each.name, each.cpu_seconds, *padded, known.text if known else "", verdict

    columns = ("Instance", "CPU s", options.method, "HySST", "GOAL", "Best known", "Beats HySST")
    title = f"Infeasibility/objective after {options.seconds:g} s, {options.heuristics} heuristics"
    solve = partial(run, options=options)
    with ProcessPoolExecutor(options.workers) as pool:
        each = pool.map if options.workers > 1 else map
        show(title, columns, map(row, each(solve, options.instances)))
    feasible, better = sum(each.pair[0] == 0 for each in runs), sum(r.beats_hysst for r in runs)
    compared = sum(each.name in ROUND_2 for each in runs)
    targets = [
        ratio_row(f"Feasible, of {len(runs)}", feasible, at_least=FEASIBLE_TARGET),
        ratio_row(f"Better than HySST, of {compared}", better, at_least=BETTER_TARGET),
    ]
    show("Targets, which are for all 28 instances", TARGET_COLUMNS, targets)


def move_times() -> Iterator[Sequence[object]]:
    """Time small moves at 10 and at 100 classes."""
    pair = [SchoolTimetabling(f"random:{classes}") for classes in (10, 100)]
    for move in ("swap_times", "move_time", "change_resource"):
        small, large = (small_moves.nanoseconds(domain, move, 1_000_000) for domain in pair)
        yield *ratio_row(move, large / small, at_most=small_moves.MOST_SLOWDOWN), small, large


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    others = [entry.name for entry in entries.instances(DOMAIN) if entry.name not in ROUND_2]
    parser.add_argument("--instances", nargs="+", default=[*ROUND_2, *others])
    parser.add_argument("--seconds", type=float, default=120.0)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--heuristics", choices=("all", "classic"), default="all")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--small-moves", action="store_true")
    options = parser.parse_args()
    if options.small_moves:
        columns = (*TARGET_COLUMNS, "ns, 10 classes", "ns, 100 classes")
        show("Small moves at ten times the size", columns, move_times())
    else:
        quality(options)


if __name__ == "__main__":
    main()
