"""Getting workers ready, so that no clock runs while they start or compile."""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib import import_module
from typing import TYPE_CHECKING, Any

import hyflex
from experiments.executors.base import ProcessExecutor
from experiments.executors.messages import ClusterError, Parcel
from experiments.executors.worker import SILENCE_SECONDS, expect_progress_within
from experiments.running.job import unpickle_method
from experiments.running.tracking import Keys, tracked_parcel, tracking

if TYPE_CHECKING:
    from experiments.planning.definitions import Method, Problem
    from experiments.planning.plan import Plan

_POLL_SECONDS = 0.2


def wait_for_workers(executor: ProcessExecutor, say: Callable[[str], None]) -> None:
    """Return once there is a worker. A batch system may keep a cluster's waiting in its queue."""
    if not executor.workers:
        say("The scheduler has no workers yet; waiting for the first.")
    while not executor.workers:
        time.sleep(_POLL_SECONDS)


def start_workers(executor: ProcessExecutor, runs: int) -> None:
    """Have the workers that will be needed start at once, and not one after the other."""
    for _ in range(min(executor.workers, runs) - 1):  # The first starts by compiling.
        executor.submit(_import_the_framework)


def fill_cache(
    executor: ProcessExecutor, plan: "Plan", problems: list["Problem"], methods: list["Method"]
) -> None:
    """Compile each domain and each method in one worker, for the others to load from disk."""
    by_kind = {(problem.domain, repr(problem.options)): problem for problem in problems}
    first, *others = by_kind.values()
    parcel = tracked_parcel(plan.parcel(first))

    def start(parcel: Parcel, problem: "Problem", method: "Method") -> Future[None]:
        keys = problem.fingerprint, method.fingerprint
        return executor.submit(_compile, parcel, keys, method.pickled)

    # Every later pair shares a half with the first, which would be compiled twice at once.
    _finish([start(parcel, first, methods[0])])
    _finish([start(parcel, first, each) for each in methods[1:]])
    for problem in others:
        _finish([start(tracked_parcel(plan.parcel(problem)), problem, methods[0])])


def _import_the_framework() -> None:
    import_module("hyflex.solving")


def _compile(domain: hyflex.ProblemDomain, keys: Keys, method: bytes) -> None:
    expect_progress_within(SILENCE_SECONDS)
    with tracking(keys):
        hyflex.precompile(domain, unpickle_method(keys[1], method))


def _finish(futures: list[Future[Any]]) -> None:
    """Wait. What fails to compile fails again in its runs, where that is recorded."""
    while wait(futures, _POLL_SECONDS).not_done:  # On Windows, Ctrl-C ends no endless wait.
        pass
    for future in futures:
        if isinstance(error := future.exception(), ClusterError):
            raise error
