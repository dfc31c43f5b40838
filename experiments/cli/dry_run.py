"""`hyflex run --dry-run`: the runs and the time that they would take. Nothing is written."""

import math
from argparse import Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing
from pathlib import Path

from experiments.cli.output import print_table
from experiments.config.reading import read_trial
from experiments.executors import check_engine
from experiments.planning.definitions import Method, Problem
from experiments.planning.plan import Plan
from experiments.record.holdings import Holdings
from experiments.record.plain import plain_cost
from experiments.record.schema import FILE_NAME, reading
from experiments.running.experiment import output_folder
from experiments.running.progress import count_of, describe_duration
from experiments.running.runner import all_runs
from hyflex.resources import available_cores

_Cell = tuple[Problem, Method, int]


def print_runs(arguments: Namespace) -> None:
    """Check the config as a real run does, and say what that run would do."""
    check_engine(arguments.workers, arguments.scheduler)
    study = read_trial(arguments.config, arguments.scale, arguments.runs)
    with closing(Plan(study, arguments.data_dir)) as plan:
        folder = output_folder(plan, arguments.out)
        cells = list(_count_missing(plan, folder))
    rows = [
        (problem.domain, problem.instance, method.label, _describe_budget(problem), f"{count:,}")
        for problem, method, count in cells
    ]
    print_table([("domain", "instance", "method", "budget", "to run"), *rows], text_columns=4)
    missing = sum(count for _, _, count in cells)
    print(
        f"\n{count_of(plan.size, 'run')} ({count_of(len(plan.problems), 'instance')} x "
        f"{count_of(len(plan.methods), 'method')} x {plan.config.runs:,}), "
        f"of which {folder} lacks {missing:,}."
    )
    # A dry run leaves the cluster alone, so its size is unknown.
    workers = 1 if arguments.scheduler else arguments.workers or available_cores()
    print(f"Expected time: {_expected_time(cells, workers)}.")


def _count_missing(plan: Plan, folder: Path) -> Iterator[_Cell]:
    with ExitStack() as stack:
        record = stack.enter_context(reading(folder)) if (folder / FILE_NAME).is_file() else None
        holdings = Holdings(record, plan)
        for problem, numbers_wanted in all_runs(plan).items():
            for method, numbers in holdings.missing_runs(problem, plan.methods, numbers_wanted):
                yield problem, method, len(numbers)


def _describe_budget(problem: Problem) -> str:
    limits = problem.budget.model_dump(exclude_none=True)
    return ", ".join(f"{name}: {plain_cost(limit)}" for name, limit in limits.items())


def _expected_time(cells: list[_Cell], workers: int) -> str:
    shared = alone = longest = 0.0
    timed = untimed = 0
    for problem, method, count in cells:
        limits = filter(None, (problem.budget.seconds, problem.budget.cpu_seconds))
        seconds = min(limits, default=None)
        if seconds is None:
            untimed += count
        elif method.parallel:
            alone += count * seconds
        elif count:
            shared, timed, longest = shared + count * seconds, timed + count, max(longest, seconds)
    rounds = math.ceil(timed / workers)
    total = alone + (max(longest, rounds * shared / timed) if timed else 0.0)
    unknown = f"unknown for {count_of(untimed, 'run')} without a time limit"
    if untimed and not total:
        return unknown
    known = f"{describe_duration(total)} on {count_of(workers, 'worker')}, if no run ends early"
    return f"{known}; {unknown}" if untimed else known
