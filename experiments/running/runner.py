"""Making the runs that a record lacks, and committing each as it ends."""

import pickle
import queue
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from typing import NamedTuple

from experiments.executors.base import ProcessExecutor
from experiments.executors.messages import ClusterError, WorkerLostError
from experiments.planning.definitions import Method, Problem
from experiments.planning.plan import Plan
from experiments.record.export import headline
from experiments.record.store import Store
from experiments.running import job, warm_up
from experiments.running.job import Job, Outcome
from experiments.running.progress import ProgressBar
from experiments.running.tracking import TrackedExecutor, tracked_parcel

# One run to make and one waiting, so that no worker idles while its last run is committed.
_RUNS_PER_WORKER = 2
_POLL_SECONDS = 0.5
_MESSAGES_SHOWN = 10

# From the number of runs made to the text of the progress bar, and how much of it is filled.
Status = Callable[[int], tuple[str, float]]


def all_runs(plan: Plan) -> dict[Problem, range]:
    """Return the numbers of the runs that a plan asks for on each problem."""
    return dict.fromkeys(plan.problems, range(1, plan.config.runs + 1))


def count_missing(store: Store, methods: list[Method], runs: dict[Problem, range]) -> int:
    """Return how many runs `Runner.run` would make."""
    cells = (store.missing_runs(problem, methods, wanted) for problem, wanted in runs.items())
    return sum(len(numbers) for cell in cells for _, numbers in cell)


class _Run(NamedTuple):
    problem: Problem
    method: Method
    number: int


class Runner:
    """Feeds an executor a few runs at a time, so that memory does not grow with their number."""

    def __init__(self, executor: ProcessExecutor, bar: ProgressBar, status: Status) -> None:
        self.kept = 0
        self.made = 0
        self.failed = 0
        self._executor = executor
        self._bar = bar
        self._status = status
        self._under_way: dict[Future[Outcome], _Run] = {}
        self._ended: queue.SimpleQueue[Future[Outcome]] = queue.SimpleQueue()
        self._said: set[str] = set()
        self._compiled: set[object] = set()

    def run(self, store: Store, methods: list[Method], runs: dict[Problem, range]) -> None:
        """Make each method's runs of these numbers on each problem, where the record lacks them.

        However this ends, the runs that have finished are committed.
        """
        self._store, self._plan, self._runs = store, store.plan, runs
        total = count_missing(store, methods, runs)
        cells = (len(runs[each]) for each in runs for method in methods if each.takes(method))
        self.kept += sum(cells) - total
        if not total:
            return
        try:
            warm_up.wait_for_workers(self._executor, self._bar.say)
            warm_up.start_workers(self._executor, total)
            self._compile(methods)
            self._show_progress()
            # With one worker there is nothing to share out, and the worker can be watched.
            masters = [method for method in methods if method.parallel]
            masters = masters if self._executor.workers > 1 else []
            self._run_side_by_side([each for each in methods if each not in masters])
            self._run_one_by_one(masters)
        except (KeyboardInterrupt, ClusterError):
            for future in list(self._under_way):
                if future.done() and not future.cancelled() and future.exception() is None:
                    self._collect(future)
            raise

    def _compile(self, methods: list[Method]) -> None:
        problems: list[Problem] = []
        needed: dict[Method, None] = {}
        for problem, runs in self._missing(methods):
            problems.append(problem)
            needed |= dict.fromkeys(run.method for run in runs)
        if not self._compiled.issuperset([*problems, *needed]):
            warm_up.fill_cache(self._executor, self._plan, problems, list(needed))
            self._compiled.update(problems, needed)

    def _missing(self, methods: list[Method]) -> Iterator[tuple[Problem, Iterator[_Run]]]:
        """Yield the runs by problem, as a worker keeps only the last instance that it got."""
        for problem, wanted in self._runs.items():
            missing = self._store.missing_runs(problem, methods, wanted)
            if any(numbers for _, numbers in missing):
                yield (
                    problem,
                    (_Run(problem, each, n) for each, numbers in missing for n in numbers),
                )

    def _run_side_by_side(self, methods: list[Method]) -> None:
        for problem, runs in self._missing(methods):
            parcel = tracked_parcel(self._plan.parcel(problem))
            for run in runs:
                while len(self._under_way) >= _RUNS_PER_WORKER * max(1, self._executor.workers):
                    self._collect_next()
                future = self._executor.submit(job.perform, parcel, self._job(run))
                self._under_way[future] = run
                future.add_done_callback(self._ended.put)
        while self._under_way:
            self._collect_next()

    def _run_one_by_one(self, methods: list[Method]) -> None:
        """Give each run of a parallel method all the workers, with this process as its master."""
        for problem, runs in self._missing(methods):
            domain = pickle.loads(self._plan.parcel(problem).data)
            for run in runs:
                warm_up.wait_for_workers(self._executor, self._bar.say)
                workers, order = self._executor.workers, self._job(run)
                executor = TrackedExecutor(self._executor, order.keys)
                outcome = job.perform(domain, order, executor)
                outcome.loads = executor.add_loads(outcome.loads)
                self._commit(run, outcome, workers)

    def _job(self, run: _Run) -> Job:
        return Job(
            keys=(run.problem.fingerprint, run.method.fingerprint),
            method=run.method.pickled,
            run=run.number,
            seed=self._plan.seed(run.problem, run.number),
            to_beat=self._store.best(run.problem, run.method),
            grace_seconds=job.GRACE_SECONDS,
            limits=run.problem.budget.model_dump(exclude_none=True),
        )

    def _collect_next(self) -> None:
        with suppress(queue.Empty):
            self._collect(self._ended.get(timeout=_POLL_SECONDS))

    def _collect(self, future: Future[Outcome]) -> None:
        try:
            outcome = future.result()
        except ClusterError:
            raise
        except WorkerLostError as error:
            outcome = Outcome.failure(str(error))
        except Exception:  # The run did not get as far as starting.
            outcome = Outcome.failure(traceback.format_exc())
        # Forgotten only once it is safe, in case Ctrl-C comes between the two.
        self._commit(self._under_way[future], outcome, workers=1)
        del self._under_way[future]

    def _commit(self, run: _Run, outcome: Outcome, workers: int) -> None:
        seed = self._plan.seed(run.problem, run.number)
        columns = {"run": run.number, "seed": seed, "workers": workers}
        is_good = outcome.columns["status"] == "ok"
        if is_good and (edited := self._store.add_sources(run.problem, run.method, outcome)):
            outcome = Outcome.failure(
                f"{', '.join(edited)} changed while the experiment ran, or is not the same on "
                "every worker, so this run would not compare with the others"
            )
        self._store.add(run.problem, run.method, columns, outcome)
        self.made += 1
        cell = f"{run.method.label} on {run.problem.domain} {run.problem.instance}"
        if error := outcome.columns.get("error"):
            self.failed += 1
            self._say_once(headline(error), f"Run {run.number} of {cell} failed:\n{error.rstrip()}")
        for warning in outcome.warnings:
            self._say_once(warning, f"{cell}: {warning}")
        self._show_progress()

    def _say_once(self, gist: str, message: str) -> None:
        """A fault tends to strike thousands of runs alike, and the record has them all."""
        if gist not in self._said and len(self._said) < _MESSAGES_SHOWN:
            self._said.add(gist)
            self._bar.say(message)

    def _show_progress(self) -> None:
        failed = f", {self.failed:,} failed" if self.failed else ""
        text, done = self._status(self.made)
        self._bar.update(text + failed, done)
