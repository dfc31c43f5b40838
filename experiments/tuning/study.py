"""A tuning from start to end: the races, the test against the defaults, and the files."""

import sqlite3
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from experiments.config.reading import ConfigSource, read_study
from experiments.executors import ProcessExecutor, check_engine, create_executor
from experiments.planning.plan import Plan
from experiments.record.changes import describe_edits
from experiments.record.lock import locked
from experiments.record.store import Store, writing
from experiments.running.experiment import exporting, output_folder, warn
from experiments.running.progress import ProgressBar
from experiments.running.runner import Runner, all_runs
from experiments.tuning import output
from experiments.tuning.config import TuningConfig
from experiments.tuning.evaluation import Evaluator
from experiments.tuning.proposals import import_optuna
from experiments.tuning.race import FAILED, Candidate, iterated_race
from experiments.tuning.space import Space
from hyflex.errors import HyflexError, InputError
from hyperheuristics.names import nested


class Tuning(NamedTuple):
    """The output folder, the winner's parameters, and the counts of runs as in an experiment."""

    folder: Path
    parameters: dict[str, Any]
    kept: int
    made: int
    failed: int


class NoWinnerError(HyflexError):
    """Every run of the best candidate failed."""


def tune(
    config: ConfigSource,
    out: str | Path | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    data_dir: str | Path | None = None,
) -> Tuning:
    """Tune a method, write best.yaml, and report on it against its defaults.

    `config` is a YAML file or a dict, with the keys of docs/tuning.md. The other arguments are
    those of `run_experiment`, and runs that the output folder holds are not made again.
    """
    check_engine(workers, scheduler)
    study = read_study(config, TuningConfig)
    settings: TuningConfig = study.config
    import_optuna()
    with ExitStack() as stack:
        training = Plan(study._replace(config=settings.training()), data_dir)
        stack.enter_context(closing(training))
        space = Space(settings.tune, training)
        key = "test_problems" if settings.test_problems else "problems"
        test = Plan(study._replace(config=settings.test()), data_dir, key)
        stack.enter_context(closing(test))
        folder = output_folder(training, out)
        stack.enter_context(locked(folder))
        with create_executor(workers, scheduler) as executor, writing(folder) as connection:
            tuning = _Tuner(settings, space, folder, connection, executor).run(training, test)
        from experiments.report import write_report  # Earlier, it would delay the runs.

        write_report(folder)
    return tuning


class _Tuner:
    def __init__(
        self,
        settings: TuningConfig,
        space: Space,
        folder: Path,
        connection: sqlite3.Connection,
        executor: ProcessExecutor,
    ) -> None:
        self.settings, self.space, self.folder = settings, space, folder
        self.connection, self.executor = connection, executor
        self.bar = ProgressBar("compiling", settings.tune.trials)
        self.runner = Runner(executor, self.bar, self.status)
        self.evaluator: Evaluator | None = None

    def run(self, training: Plan, test: Plan) -> Tuning:
        for name in (output.BEST_NAME, output.TRIALS_NAME):
            (self.folder / name).unlink(missing_ok=True)
        with exporting(self.connection, self.folder, self.executor, self.bar):
            best_first = self.race(Store(self.connection, training))
            self.evaluator = None
            tuned = self.settings.tune.entry("tuned", self.space.parameters(best_first[0].point))
            test.add_method(tuned, {})
            with suppress(InputError):  # A tuned parameter may have no default.
                test.add_method(self.settings.tune.entry("default", {}), {})
            output.write_best(self.folder, test, tuned)
            output.write_trials(self.folder, self.space, best_first)
            self.runner.run(Store(self.connection, test), test.methods, all_runs(test))
        runner = self.runner
        parameters = nested(tuned.model_extra or {})
        return Tuning(self.folder, parameters, runner.kept, runner.made, runner.failed)

    def race(self, store: Store) -> list[Candidate]:
        entry = self.settings.tune
        self.evaluator = evaluator = Evaluator(entry, self.space, store, self.runner)
        best_first = iterated_race(
            self.space, entry.trials, len(evaluator.blocks), self.settings.seed, evaluator
        )
        warn([f"earlier runs are set aside, as {cause}" for cause in describe_edits(store)])
        if all(kind == FAILED for kind, _ in best_first[0].scores):
            raise NoWinnerError("no candidate could be built and finish a run, so none is the best")
        return best_first

    def status(self, made: int) -> tuple[str, float]:
        trials = self.settings.tune.trials
        if self.evaluator is None:
            return f"testing the winner, {made:,} runs", trials
        started = len(self.evaluator.methods)
        return f"{started:,} of {trials:,} candidates, {made:,} runs", started
