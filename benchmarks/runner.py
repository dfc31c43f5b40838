"""What the experiment runner costs, and how it scales: `python -m benchmarks.runner`."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import psutil

import domains
import hyflex
import hyperheuristics
from benchmarks.measuring import TARGET_COLUMNS, compare, ratio_row, show
from experiments.experiment import complete_record
from experiments.plan import Plan
from experiments.results import load_results

_INSTANCE = "20"
_TINY_STEPS = 100
_FEW, _MANY = 2_000, 20_000
_TIMED_RUNS = 40


def write_config(folder: Path, runs: int, budget: dict[str, float]) -> Path:
    """Write a config whose runs are too weak to end early."""
    config = {
        "runs": runs,
        "budget": budget,
        "problems": [{"domain": "magic_square", "instances": [_INSTANCE], "heuristics": "classic"}],
        "hyperheuristics": [
            {"use": "single_stage", "selection": "simple_random", "acceptance": "all_moves"}
        ],
    }
    path = folder / "config.yaml"
    path.write_text(json.dumps(config))
    return path


def time_command(runs: int, budget: dict[str, float], workers: int) -> tuple[float, float]:
    """Return the seconds of a whole `hyflex run`, and the steps that it made."""
    with tempfile.TemporaryDirectory() as scratch:
        config = write_config(Path(scratch), runs, budget)
        words = ["run", str(config), "--out", scratch, "--workers", str(workers)]
        started = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "experiments", *words], check=True, capture_output=True
        )
        return time.perf_counter() - started, float(load_results(scratch)["steps"].sum())


def time_record(runs: int, budget: dict[str, float], workers: int) -> tuple[float, float]:
    """Like `time_command`, but only from starting the workers to writing results.csv."""
    with tempfile.TemporaryDirectory() as scratch:
        with closing(Plan(write_config(Path(scratch), runs, budget))) as plan:
            started = time.perf_counter()
            complete_record(plan, Path(scratch), workers, None)
            seconds = time.perf_counter() - started
        return seconds, float(load_results(scratch)["steps"].sum())


def peak_memory(runs: int) -> int:
    """Return the most bytes that `hyflex run` and its worker hold while the runs are made."""
    with tempfile.TemporaryDirectory() as scratch:
        config = write_config(Path(scratch), runs, {"steps": _TINY_STEPS})
        words = ["run", str(config), "--out", scratch, "--workers", "1"]
        quiet = subprocess.DEVNULL
        main = psutil.Popen(
            [sys.executable, "-m", "experiments", *words], stdout=quiet, stderr=quiet
        )
        peak = 0
        while main.poll() is None:
            try:
                if workers := main.children():
                    peak = max(peak, sum(each.memory_info().rss for each in (main, *workers)))
            except psutil.NoSuchProcess:
                pass
            time.sleep(0.05)
        return peak


def bare_run_seconds() -> float:
    """Return the time of the same tiny run from a plain loop."""
    domain = domains.MagicSquare.load(_INSTANCE, heuristics="classic")
    parts = {"selection": "simple_random", "acceptance": "all_moves"}
    method = hyperheuristics.create("single_stage", parts)

    def loop() -> None:
        for seed in range(500):
            hyflex.solve(domain, method, steps=_TINY_STEPS, seed=seed)

    return compare({"bare": loop}, repeats=3)["bare"] / 500


def overhead_rows() -> Iterator[tuple[str, float, str, str]]:
    """Measure the runner on runs that take next to no time themselves."""
    bare = bare_run_seconds()
    tiny = {"steps": float(_TINY_STEPS)}
    fixed = min(time_command(2, tiny, 1)[0] for _ in range(2))
    few, many = ((time_command(runs, tiny, 1)[0] - fixed) / runs for runs in (_FEW, _MANY))
    yield ratio_row("a tiny run in a plain loop, ms", 1000 * bare)
    yield ratio_row("`hyflex run` of two tiny runs, with its report, s", fixed)
    yield ratio_row(f"added to each of {_FEW:,} runs, ms", 1000 * (few - bare), at_most=5)
    yield ratio_row(f"added to each of {_MANY:,} runs, ms", 1000 * (many - bare), at_most=5)
    yield ratio_row(f"time per run, {_MANY:,} runs / {_FEW:,}", many / few, at_most=1.1)
    memory = peak_memory(_MANY) / peak_memory(_FEW)
    yield ratio_row(f"peak memory while running, {_MANY:,} runs / {_FEW:,}", memory, at_most=1.1)


def scaling_rows() -> Iterator[tuple[str, float, str, str]]:
    """Compare two workers with one, on one-second runs."""
    (one, one_steps), (two, two_steps) = (
        time_record(_TIMED_RUNS, {"seconds": 1}, workers) for workers in (1, 2)
    )
    yield ratio_row("runs a second, 2 workers / 1", one / two, at_least=1.8)
    yield ratio_row("steps a second, 2 workers / 1", (two_steps / two) / (one_steps / one))


def main() -> None:
    """Print both tables."""
    show("The runner's overhead", TARGET_COLUMNS, overhead_rows())
    show(f"Throughput on {_TIMED_RUNS} one-second runs", TARGET_COLUMNS, scaling_rows())


if __name__ == "__main__":
    main()
