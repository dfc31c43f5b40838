"""Tasks on an executor count as the run's own work, whatever the number of workers."""

import itertools
import signal
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import hyflex
from hyflex.parallel import Task, Workers, worker
from hyflex.run.limits import Limits
from tests.hyflex.toys import FastDescent, FastPartition, Partition


class Islands(hyflex.HyperHeuristic):
    parallel = True
    memory_size = 4

    def prepare(self, problem):
        self.workers = Workers(problem, FastDescent())
        self.rounds = []

    def solve(self, problem):
        for slot in range(4):
            problem.initialise_solution(slot)
        while not problem.should_stop():
            tasks = [
                Task(FastDescent(), 0.07, source=slot, destination=(slot + 1) % 4)
                for slot in range(4)
            ]
            outcomes = self.workers.run(tasks)
            assert all(problem.get_cost(one.task.destination) == one.cost for one in outcomes)
            self.rounds.append([outcome.cost for outcome in outcomes])

    def learned(self):
        return {"rounds": self.rounds}


class Restarts(Islands):
    def solve(self, problem):
        self.workers.run(itertools.repeat(Task(FastDescent(), steps=50)))


@pytest.mark.parametrize("domain", [Partition(), FastPartition()], ids=["plain", "fast"])
@pytest.mark.parametrize(("method", "target"), [(Islands(), None), (Restarts(), 2e7)])
def test_a_step_budget_does_not_depend_on_the_workers(domain, method, target):
    alone = hyflex.solve(domain, method, steps=1000, target=target, seed=1)
    assert alone.steps == alone.heuristics[0].calls <= 1000
    assert alone.stopped_by == ("target" if target else "steps")
    assert alone.cost == domain.evaluate(alone.solution)
    for count in (1, 3):
        with ThreadPoolExecutor(count) as executor:
            shared = hyflex.solve(
                domain, method, steps=1000, target=target, seed=1, executor=executor
            )
        assert (shared.trace, shared.learned) == (alone.trace, alone.learned)


def test_endless_tasks_end_with_the_time():
    with ThreadPoolExecutor(2) as executor:
        result = hyflex.solve(FastPartition(), Restarts(), seconds=0.2, executor=executor)
    assert result.stopped_by == "seconds"


class Unreliable(ThreadPoolExecutor):
    def __init__(self, period):
        super().__init__(2)
        self.losses = itertools.cycle([False] * (period - 1) + [True])

    def submit(self, *call):
        if not next(self.losses):
            return super().submit(*call)
        lost = Future()
        lost.set_exception(BrokenExecutor("the worker died"))
        return lost


def test_a_lost_worker_costs_only_its_task():
    with Unreliable(4) as executor:
        result = hyflex.solve(FastPartition(), Islands(), steps=1000, seed=1, executor=executor)
    assert result.steps == 1000
    assert len(result.learned["rounds"][0]) == 3


def test_workers_that_always_die_end_the_run():
    with Unreliable(1) as executor, pytest.raises(BrokenExecutor):
        hyflex.solve(FastPartition(), Islands(), steps=1000, executor=executor)


@pytest.mark.parametrize("workers", [0, 2])
def test_ctrl_c_ends_the_running_tasks_too(workers):
    def interrupt(progress):
        signal.raise_signal(signal.SIGINT)

    # Leaving the block waits for the tasks, which have minutes to go unless they are ended.
    with ThreadPoolExecutor(2) as pool:
        executor = pool if workers else None
        result = hyflex.solve(
            FastPartition(), Islands(), seconds=2000, progress=interrupt, executor=executor
        )
    assert result.stopped_by == "interrupted"


class Wrapped(Executor):
    """Offers nothing but `submit`."""

    def __init__(self, pool):
        self.submit = pool.submit


@pytest.mark.parametrize("count", [1, 3])
def test_the_workers_of_any_executor_are_counted(count):
    class Counting(Islands):
        def learned(self):
            return {"workers": self.workers.count}

    with ThreadPoolExecutor(count) as pool:
        result = hyflex.solve(Partition(), Counting(), steps=10, executor=Wrapped(pool))
    assert result.learned == {"workers": count}


@pytest.mark.parametrize("offset", [-1000, 1000])
def test_a_deadline_holds_whatever_the_workers_clock_says(monkeypatch, offset):
    now = [offset]
    monkeypatch.setattr(worker, "time", SimpleNamespace(monotonic=lambda: now[0]))
    order = worker.Order(b"", None, Limits(2.0), 1, (1, 0), f"run {offset}", 3.0, None)
    assert worker._within_deadline(order).seconds == 2
    now[0] += 2  # A task that was sent at the same time has waited in the queue.
    assert worker._within_deadline(order).seconds == 1
