"""Handing tasks to a run's executor, and counting their work as the run's own."""

import contextlib
import math
import tempfile
import uuid
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyflex import pickling
from hyflex.errors import HyflexError
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.parallel.worker import Order, Report, identify, perform, warm_up
from hyflex.run.budget import NOMINAL_SECONDS
from hyflex.run.limits import Ending, Limits

_POLL_SECONDS = 0.05
# How long after the deadline the answers of running tasks are still waited for.
_GRACE_SECONDS = 0.5
_MOST_LOSSES_IN_A_ROW = 10
_MOST_COUNTED = 1024


@dataclass(frozen=True)
class Task:
    """A run of `method` on the same domain, whose first construction gives the `source` slot.

    Attributes
    ----------
    share
        Its limits, as a share of the whole run's seconds and steps.
    steps
        A step limit in place of that share of the steps.
    source, destination
        Slots. With no source it constructs; with no destination, only a new best is kept.
    """

    method: HyperHeuristic
    share: float = 1.0
    steps: int | None = None
    source: int | None = None
    destination: int | None = None


@dataclass(frozen=True)
class Outcome:
    """A task's best cost, as the hyper-heuristic may see it, and what its method learned."""

    task: Task
    cost: float
    learned: dict[str, Any]


class Workers:
    """A run's executor, or this process if it has none. Create it in `prepare`.

    `methods` are samples of those that tasks will run, to be compiled before the clock starts.
    """

    def __init__(self, problem: Any, *methods: HyperHeuristic) -> None:
        self.session = problem._session
        self.executor, self.domain = self.session.executor, self.session.domain
        if not self.session.backend.is_portable:
            self.executor, self.domain = None, self.session.backend.domain_for_tasks()
        self.name = uuid.uuid4().hex
        self.count = 1
        pickled = [pickling.dumps(method) for method in methods]
        # This process goes first, so that the workers find the code in the cache.
        warm_up(self.domain, pickled)
        self.session.load(self.session.core)
        if self.executor is not None:
            self.domain = pickling.dumps(self.domain)
            self.count = _start_workers(self.executor, self.domain, pickled)
        self.losses = 0

    @property
    def at_once(self) -> int:
        """How many tasks spend the same budget at once: workers share seconds, but not steps."""
        return self.count if self.session.limits.steps is None else 1

    def run(self, tasks: Iterable[Task]) -> list[Outcome]:
        """Perform tasks until they or the budget run out, and return the outcomes in order.

        A free worker takes the next task, and `tasks` may be endless. A task whose worker is lost
        has no outcome. Destinations are written at the end, so that under a step budget nothing
        depends on the number of workers.
        """
        batch = _Batch(self, iter(tasks))
        with contextlib.ExitStack() as cleanup:
            cleanup.callback(batch.cancel)
            if self.executor is not None:
                with contextlib.suppress(OSError):
                    batch.lifeline = cleanup.enter_context(tempfile.NamedTemporaryFile()).name
            batch.work()
        return batch.finish()


def _start_workers(executor: Executor, domain: bytes, methods: list[bytes]) -> int:
    """Warm up every worker, and return how many there are."""
    # The standard library's executors, and ours, tell their size. `Executor` itself has no way.
    if count := getattr(executor, "_max_workers", None):
        wait([executor.submit(warm_up, domain, methods) for _ in range(count)])
        return count
    # So send twice as many tasks as there are known workers, until no new one answers.
    known: set[tuple[str, int, int]] = set()
    while len(known) < _MOST_COUNTED:
        futures = [executor.submit(identify, domain, methods) for _ in range(2 * len(known) + 2)]
        answering = {future.result() for future in futures if future.exception() is None}
        if len(answering) <= len(known):
            break
        known = answering
    return max(1, len(known))


class _Batch:
    """The state of one `Workers.run`."""

    def __init__(self, workers: Workers, tasks: Iterator[Task]) -> None:
        self.workers = workers
        self.session = workers.session
        self.budget = self.session.budget
        self.tasks = enumerate(tasks)
        self.seed = self.session.problem.rng.bits()
        self.steps_left = self.budget.placed["step_limit"] - self.budget.placed["steps"]
        self.in_order = self.budget.placed["counts_work"]
        # The side of the tie-break is fixed for the batch, as each task has a budget of its own.
        resolution, share = self.session.domain.tie_break
        self.tie_break = (resolution, math.inf if self.budget.spent() < share else 0.0)
        self.lifeline: str | None = None
        self.running: dict[Future[Report], tuple[int, Task]] = {}
        self.answered: dict[int, tuple[Task, float, dict[str, Any]]] = {}
        self.for_slots: dict[int, tuple[int, Any]] = {}

    def work(self) -> None:
        # A second task waits behind each running one, so that no worker idles on the way back.
        room = 1 if self.workers.executor is None else 2 * self.workers.count
        while True:
            while len(self.running) < room and not self.budget.out_of_time() and self.submit():
                pass
            if not self.running or not self.is_worth_waiting():
                return
            awaited = list(self.running)[:1] if self.in_order else self.running
            for future in wait(awaited, _POLL_SECONDS, FIRST_COMPLETED).done:
                self.collect(future)

    def is_worth_waiting(self) -> bool:
        if not self.budget.out_of_time():
            return True
        placed = self.budget.placed
        if placed["stop"] not in (Ending.SECONDS, Ending.CPU_SECONDS):
            return False
        self.running = {future: job for future, job in self.running.items() if not future.cancel()}
        is_late = placed["now"] > self.session.limits.time + _GRACE_SECONDS
        return any(future.done() for future in self.running) or (bool(self.running) and not is_late)

    def submit(self) -> bool:
        """Start the next task, if there is one and it has steps to spend."""
        number, task = next(self.tasks, (0, None)) if self.steps_left > 0 else (0, None)
        if task is None:
            return False
        order = self.order(number, task)
        if self.workers.executor is None:
            future: Future[Report] = Future()
            future.set_result(perform(self.workers.domain, order, self.budget.out_of_time))
            self.running[future] = number, task
            self.collect(future)
        else:
            future = self.workers.executor.submit(perform, self.workers.domain, order)
            self.running[future] = number, task
        return True

    def order(self, number: int, task: Task) -> Order:
        whole = self.session.limits
        steps, seconds, seconds_left = task.steps, None, None
        if whole.steps is not None:
            steps = min(self.steps_left, steps or max(1, int(task.share * whole.steps)))
            self.steps_left -= steps
        if whole.time is not None:
            seconds = task.share * whole.time
            seconds_left = whole.time - self.budget.elapsed()
        elif whole.steps is None and whole.replays:
            steps = steps or max(1, int(task.share * whole.stall()[1]))
        elif whole.steps is None:
            seconds = task.share * NOMINAL_SECONDS
        return Order(
            method=pickling.dumps(task.method),
            start=None if task.source is None else self.session.snapshot(task.source),
            limits=Limits(seconds, steps, whole.target),
            seed=int(np.random.SeedSequence([self.seed, number]).generate_state(1, np.uint64)[0]),
            tie_break=self.tie_break,
            run=self.workers.name,
            seconds_left=seconds_left,
            lifeline=self.lifeline,
            log_rows=self.session.logbook.most_rows if self.session.logbook else 0,
        )

    def collect(self, future: Future[Report]) -> None:
        number, task = self.running.pop(future)
        try:
            report = future.result()
        except BrokenExecutor as error:
            self.workers.losses += 1
            if isinstance(error, HyflexError) or self.workers.losses > _MOST_LOSSES_IN_A_ROW:
                raise
            return
        self.workers.losses = 0
        # Every task counts a step at least, or a step budget might never run out.
        self.session.absorb(max(1, report.steps), report.extra_work, report.counts, report.log)
        self.session.offer(report.best, report.cost)
        self.answered[number] = task, report.cost, report.learned
        if task.destination is not None and number >= self.for_slots.get(task.destination, (0,))[0]:
            self.for_slots[task.destination] = number, report.best
        if report.is_interrupted:
            raise KeyboardInterrupt

    def cancel(self) -> None:
        for future in self.running:
            future.cancel()

    def finish(self) -> list[Outcome]:
        for slot, (_, snapshot) in self.for_slots.items():
            self.session.restore(slot, snapshot)
        answers = (self.answered[number] for number in sorted(self.answered))
        return [Outcome(task, self.session.shown(cost), learned) for task, cost, learned in answers]
