"""What the runner costs, and how it scales: `python -m benchmarks.experiments.runner`."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

import domains
import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from experiments.planning.plan import Plan
from experiments.record.results import load_results
from experiments.running.experiment import complete_record

# A random walk never reaches a magic square, so no run ends early.
_INSTANCE = "20"
_WALK = {"selection": "simple_random", "acceptance": "all_moves"}
_TINY_STEPS = 100
_BARE_RUNS = 200

Row = tuple[str, float, str, str]


class Usage(NamedTuple):
    """What a command took. `memory` is its peak with its worker, while runs were being made."""

    seconds: float
    cpu_seconds: float
    memory: int


def write_config(folder: str, runs: int, **budget: float) -> Path:
    """Write the config of `runs` random walks."""
    config = {
        "runs": runs,
        "budget": budget,
        "problems": [{"domain": "magic_square", "instances": [_INSTANCE], "heuristics": "classic"}],
        "hyperheuristics": [{"use": "single_stage", **_WALK}],
    }
    path = Path(folder, "config.yaml")
    path.write_text(json.dumps(config))
    return path


def measure_command(runs: int) -> Usage:
    """Measure a whole `hyflex run` of tiny runs on one worker, report included."""
    with tempfile.TemporaryDirectory() as scratch:
        config = write_config(scratch, runs, steps=_TINY_STEPS)
        words = ["-m", "experiments.run", str(config), "--out", scratch, "--workers", "1"]
        started, cpu_started, memory = time.perf_counter(), _children_cpu_seconds(), 0
        main = psutil.Popen([sys.executable, *words], stdout=subprocess.DEVNULL)
        while main.poll() is None:
            with suppress(psutil.NoSuchProcess):
                if workers := main.children():
                    memory = max(memory, sum(each.memory_info().rss for each in (main, *workers)))
            time.sleep(0.1)
        usage = Usage(time.perf_counter() - started, _children_cpu_seconds() - cpu_started, memory)
        assert (load_results(scratch)["status"] == "ok").sum() == runs
        return usage


def measure_throughput(runs: int, workers: int) -> tuple[float, float]:
    """Return runs and steps a second, from starting the workers to writing results.csv."""
    with tempfile.TemporaryDirectory() as scratch:
        with closing(Plan(write_config(scratch, runs, seconds=1))) as plan:
            started = time.perf_counter()
            complete_record(plan, Path(scratch), workers, None)
            seconds = time.perf_counter() - started
        return runs / seconds, load_results(scratch)["steps"].sum() / seconds


def bare_run_seconds() -> float:
    """Return the CPU time of the same tiny run in a plain loop, which waits for nothing."""
    domain = domains.MagicSquare.load(_INSTANCE, heuristics="classic")
    method = hyperheuristics.create("single_stage", _WALK)

    def loop() -> None:
        for seed in range(_BARE_RUNS):
            hyflex.solve(domain, method, steps=_TINY_STEPS, seed=seed)

    return compare({"bare": loop}, repeats=2, clock=time.process_time)["bare"] / _BARE_RUNS


def overhead_rows(few: int, many: int) -> Iterator[Row]:
    """Measure the runner on runs that search for next to no time."""
    bare = bare_run_seconds()
    yield ratio_row("`hyflex.solve` in a plain loop, ms a run", 1000 * bare)
    fixed = min(measure_command(2) for _ in range(2))
    yield ratio_row("`hyflex run` of two runs, s", fixed.seconds)
    each, memory = {}, {}
    for runs in (few, many):
        usage = measure_command(runs)
        each[runs], memory[runs] = (usage.seconds - fixed.seconds) / runs, usage.memory
        cpu = (usage.cpu_seconds - fixed.cpu_seconds) / runs
        yield ratio_row(f"added at {runs:,} runs, ms a run", 1000 * (each[runs] - bare), at_most=5)
        yield ratio_row(f"added at {runs:,} runs, CPU ms a run", 1000 * (cpu - bare))
    sizes = f"{many:,} runs / {few:,}"
    yield ratio_row(f"time per run, {sizes}", each[many] / each[few], at_most=1.1)
    yield ratio_row(f"peak memory while running, {sizes}", memory[many] / memory[few], at_most=1.1)


def throughput_rows(runs: int) -> Iterator[Row]:
    """Compare two workers with one. Steps tell whether each worker had a core to itself."""
    bare_run_seconds()  # Fills the cache, so that neither side pays for compiling.
    one, two = measure_throughput(runs, 1), measure_throughput(runs, 2)
    yield ratio_row("runs a second, 2 workers / 1", two[0] / one[0], at_least=1.8)
    yield ratio_row("steps a second, 2 workers / 1", two[1] / one[1])


def _children_cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def main() -> None:
    """Print both tables."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tiny-runs", type=int, default=2000, help="and ten times as many")
    parser.add_argument("--timed-runs", type=int, default=40, help="of one second each")
    arguments = parser.parse_args()
    if few := arguments.tiny_runs:
        show("The runner's overhead", TARGET_COLUMNS, overhead_rows(few, 10 * few))
    if runs := arguments.timed_runs:
        show(f"Throughput on {runs} one-second runs", TARGET_COLUMNS, throughput_rows(runs))


if __name__ == "__main__":
    main()
