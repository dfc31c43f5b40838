"""MSH on QAPLIB, and how it scales: `python -m benchmarks.methods.msh [qaplib] [scaling]`.

It needs QAPLIB (`hyflex data fetch qap`).
"""

import argparse
import functools
import statistics
from collections.abc import Iterator
from typing import Any

import hyflex
from benchmarks.domains.qap import METAHEURISTICS, gap, load
from benchmarks.measuring import TARGET_COLUMNS, ratio_row, show
from domains import QAP
from experiments import create_executor
from experiments.catalogue import best_known, data_folder
from experiments.published.figures import read_figures
from hyperheuristics import MSH

START_SECONDS = 0.1
ROUNDS = 5
COLUMNS = ("Instance", "Best known", "Cost", "Gap %", "Paper, gap %", "Seconds", "Winner", "Starts")


class FixedCalls(QAP):
    """Offers MSH one metaheuristic with calls of one length, so that calls measure work."""

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        table = super().heuristic_table()
        return tuple(each for each in table if each.name == "breakout_local_search")


def qaplib(names: list[str], seconds: float, workers: int, seed: int) -> None:
    """Run each instance once, until its best known value or the time limit."""
    gaps: list[float] = []
    published = read_figures("msh_qap_tables")["mean_gap"]

    def rows() -> Iterator[tuple[object, ...]]:
        with create_executor(workers) as executor:
            for name in names:
                known = best_known("qap", name)
                if known is None:
                    raise SystemExit(f"{name} is not an instance of QAPLIB")
                domain, target = load(name), int(known.text)
                result = hyflex.solve(
                    domain, MSH(), seconds=seconds, target=target, seed=seed, executor=executor
                )
                if result.stopped_by == "interrupted":
                    return
                cost = domain.evaluate(result.solution)
                gaps.append(gap(name, cost))
                paper = published.get(("qap", name, "MSH-QAP"), "")
                winner = METAHEURISTICS[result.learned["heuristic"]]
                starts = result.learned["starts"]
                yield name, target, cost, gaps[-1], paper, result.seconds, winner, starts

    show(f"QAPLIB, {workers} workers, at most {seconds:g} s", COLUMNS, rows())
    if gaps:
        solved = sum(each <= 0 for each in gaps)
        summary = [
            ("At the best known value", f"{solved} of {len(gaps)}", "122 of 134", "115 of 136"),
            ("Mean gap %", statistics.fmean(gaps), 0.013, "at most 0.05"),
        ]
        show("In all", ("Measure", "Value", "Paper", "Target"), summary)


def scaling(seconds: float, seed: int) -> None:
    """Count the calls that one and two workers make, with every call a like amount of work."""
    instance = load("tai100a").instance
    ranges = {"breakout_local_search.iterations": 5}
    domain = FixedCalls(instance.flows, instance.distances, ranges=ranges)

    def rate(executor: Any, workers: int) -> float:
        # Starts last alike on both sides, since each has an overhead and cuts its last call short.
        method = MSH(tuning=0, starts=workers * max(1, round(seconds / START_SECONDS)))
        if workers == 1 and executor.workers == 2:
            run = functools.partial(hyflex.solve, domain, method, seconds=seconds, seed=seed)
            results = [future.result() for future in (executor.submit(run), executor.submit(run))]
        else:
            results = [hyflex.solve(domain, method, seconds=seconds, seed=seed, executor=executor)]
        return sum(result.heuristics[0].calls / result.seconds for result in results)

    # The set-ups take turns, so that a slow spell of the machine hits them alike.
    with create_executor(1) as single, create_executor(2) as double:
        rounds = [(rate(single, 1), rate(double, 2), rate(double, 1)) for _ in range(ROUNDS)]
    one, two, separate = map(statistics.mean, zip(*rounds, strict=True))
    rows = [
        ratio_row("Calls a second, 1 worker", one),
        ratio_row("2 workers / 1", two / one, at_least=1.8),
        ratio_row("2 separate runs at once / 1 worker: the machine's ceiling", separate / one),
    ]
    show("Breakout local search of 5n swaps on tai100a", TARGET_COLUMNS, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["qaplib", "scaling"])
    parser.add_argument("--instances", nargs="+", help="by default, all 136")
    parser.add_argument("--seconds", type=float, default=30.0)
    parser.add_argument("--workers", type=int, default=2, help="for the part qaplib")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.parts) - {"qaplib", "scaling"}:
        parser.error(f"the parts are qaplib and scaling, not {', '.join(sorted(unknown))}")
    names = options.instances or sorted(path.stem for path in (data_folder() / "qap").glob("*.dat"))
    if not names:
        parser.error("QAPLIB is missing; run `hyflex data fetch qap`")
    if "qaplib" in options.parts:
        qaplib(names, options.seconds, options.workers, options.seed)
    if "scaling" in options.parts:
        scaling(options.seconds, options.seed)


if __name__ == "__main__":
    main()
