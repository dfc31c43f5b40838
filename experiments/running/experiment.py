"""An experiment from start to end: its config, its runs, and the files in its output folder."""

import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from experiments.config.reading import ConfigSource, read_trial
from experiments.executors import check_engine, create_executor
from experiments.executors.base import ProcessExecutor
from experiments.planning.plan import Plan
from experiments.record.changes import describe_changes, describe_mixtures, describe_starvation
from experiments.record.derived import remove_report
from experiments.record.export import CSV_NAME, export_files
from experiments.record.lock import locked
from experiments.record.store import Store, writing
from experiments.running.progress import ProgressBar
from experiments.running.runner import Runner, all_runs, count_missing
from hyflex.errors import HyflexError


class Completion(NamedTuple):
    """The output folder, and how many runs were there already, were made now, and failed."""

    folder: Path
    kept: int
    made: int
    failed: int


def run_experiment(
    config: ConfigSource,
    out: str | Path | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    data_dir: str | Path | None = None,
    scale: float = 1.0,
    runs: int | None = None,
    report: bool = True,
) -> Completion:
    """Make the runs of a config that its output folder lacks, and write the report.

    Parameters
    ----------
    config
        A YAML file, the name of a shipped config, or a dict with the same keys. In a dict, a
        domain, a method or a part may also be a class or an object.
    out
        The output folder. The default is results/NAME, after the config.
    workers
        How many local processes to use. The default is one per core.
    scheduler
        The address of a Dask scheduler, whose workers are used instead.
    data_dir
        Where the benchmark instances are.
    scale
        A factor on every budget of time or steps, for a trial. The report states it.
    runs
        How many runs to make of each method on each instance, in place of the config's number.
    report
        Whether to write the report. `hyflex report` can do so later.
    """
    check_engine(workers, scheduler)
    with closing(Plan(read_trial(config, scale, runs), data_dir)) as plan:
        folder = output_folder(plan, out)
        with locked(folder):
            completion = complete_record(plan, folder, workers, scheduler)
            if report:
                from experiments.report import write_report  # Earlier, it would delay the runs.

                write_report(folder)
    return completion


def output_folder(plan: Plan, out: str | Path | None) -> Path:
    """Return the folder that was asked for, or else the one named after the config."""
    return Path(out).expanduser() if out else Path("results", plan.name)


def complete_record(
    plan: Plan, folder: Path, workers: int | None, scheduler: str | None
) -> Completion:
    """Make the missing runs in a locked folder."""
    # The executor comes first: a scheduler that cannot be reached must leave the record as it is.
    with create_executor(workers, scheduler) as executor, writing(folder) as connection:
        store = Store(connection, plan)
        warn(describe_changes(store))
        runs = all_runs(plan)
        missing = count_missing(store, plan.methods, runs)
        bar = ProgressBar("compiling", missing)
        runner = Runner(executor, bar, lambda made: (f"{made:,} of {missing:,} runs", made))
        with exporting(connection, folder, executor, bar):
            runner.run(store, plan.methods, runs)
    return Completion(folder, runner.kept, runner.made, runner.failed)


@contextmanager
def exporting(
    connection: sqlite3.Connection, folder: Path, executor: ProcessExecutor, bar: ProgressBar
) -> Iterator[None]:
    """Show the bar while a block makes runs, and then export the record, even after Ctrl-C."""
    # Should this process be killed, files on the earlier results must not pass for current.
    with suppress(OSError):
        (folder / CSV_NAME).unlink()
    remove_report(folder)
    try:
        with bar:
            yield
    except (KeyboardInterrupt, HyflexError):
        executor.shutdown(wait=False, cancel_futures=True)
        export_files(connection, folder)
        bar.say(f"{folder} holds the finished runs; the same command makes the rest.")
        raise
    export_files(connection, folder)
    warn(describe_mixtures(connection) + describe_starvation(connection))


def warn(messages: list[str]) -> None:
    """Issue each message as a warning."""
    for message in messages:
        warnings.warn(message, stacklevel=2)
