"""An experiment from start to end: its config, its runs, and the files in its output folder."""

import warnings
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from experiments.config.shipped import find_config
from experiments.executors import check_engine, create_executor
from experiments.planning.plan import Plan
from experiments.record.changes import describe_changes, describe_mixtures
from experiments.record.export import CSV_NAME, export_files
from experiments.record.store import Store, locked, missing_runs, writing
from experiments.running.progress import ProgressBar
from experiments.running.runner import Runner
from hyflex.errors import HyflexError


class Completion(NamedTuple):
    """The output folder, and how many runs were there already, were made now, and failed."""

    folder: Path
    kept: int
    made: int
    failed: int


def run_experiment(
    config: str | Path,
    out: str | Path | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    data_dir: str | Path | None = None,
) -> Completion:
    """Make the runs of a config that its output folder lacks, and write the report.

    Parameters
    ----------
    config
        A YAML file, or the name of a shipped config.
    out
        The output folder. The default is results/NAME, after the config.
    workers
        How many local processes to use. The default is one per core.
    scheduler
        The address of a Dask scheduler, whose workers are used instead.
    data_dir
        Where the benchmark instances are.
    """
    check_engine(workers, scheduler)
    with closing(Plan(find_config(config), data_dir)) as plan:
        folder = output_folder(plan, out)
        with locked(folder):
            completion = complete_record(plan, folder, workers, scheduler)
            from experiments.report import write_report  # Earlier, it would delay the runs.

            write_report(folder)
    return completion


def output_folder(plan: Plan, out: str | Path | None) -> Path:
    """Return the folder that was asked for, or else the one named after the config."""
    return Path(out).expanduser() if out else Path("results", plan.name)


def complete_record(
    plan: Plan, folder: Path, workers: int | None, scheduler: str | None
) -> Completion:
    """Make the missing runs in a locked folder, and export the record even after Ctrl-C."""
    # The executor comes first: a scheduler that cannot be reached must leave the record as it is.
    with create_executor(workers, scheduler) as executor, writing(folder) as connection:
        store = Store(connection, plan)
        _warn(describe_changes(connection))
        missing = sum(
            len(numbers)
            for problem in plan.problems
            for _, numbers in missing_runs(connection, problem, plan.methods, plan.config.runs)
        )
        bar = ProgressBar("compiling", missing)
        runner = Runner(plan, store, executor, bar, missing)
        _remove_exports(folder)
        try:
            with bar:
                if missing:
                    runner.run()
        except (KeyboardInterrupt, HyflexError):
            executor.shutdown(wait=False, cancel_futures=True)
            export_files(connection, folder)
            bar.say(f"{folder} holds the finished runs; the same command makes the rest.")
            raise
        export_files(connection, folder)
        _warn(describe_mixtures(connection))
    return Completion(folder, plan.size - missing, runner.made, runner.failed)


def _remove_exports(folder: Path) -> None:
    """Should this process be killed, files on the earlier results must not pass for current."""
    for name in (CSV_NAME, "report.html", "tables.tex", "tables.md"):
        with suppress(OSError):
            (folder / name).unlink()


def _warn(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=2)
