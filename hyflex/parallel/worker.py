"""One task, as a worker receives and performs it."""

import copy
import functools
import math
import os
import pickle
import platform
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hyflex.errors import RunEndedError
from hyflex.run.limits import Limits
from hyflex.run.running import Run
from hyflex.run.session import Session

_PAUSE_SECONDS = 0.1


@dataclass(frozen=True)
class Order:
    """What a worker needs, apart from the domain.

    Attributes
    ----------
    run, seconds_left
        A name for the whole run, and what was left of its time when the task was sent. This is a
        duration because the clocks of two machines need not agree.
    lifeline
        A file that the master deletes when it wants no more answers, since an executor cannot
        stop a running task. A worker that never saw it, on another machine, runs to its limits.
    """

    method: bytes
    start: Any
    limits: Limits
    seed: int
    tie_break: tuple[float, float]
    run: str
    seconds_left: float | None
    lifeline: str | None
    log_rows: int = 0


@dataclass(frozen=True)
class Report:
    """What a task found and spent."""

    best: Any
    cost: float
    steps: int
    extra_work: float
    counts: np.ndarray
    learned: dict[str, Any]
    is_interrupted: bool
    log: dict[str, np.ndarray] | None = None


@functools.lru_cache(maxsize=1)
def _unpack(pickled_domain: bytes) -> Any:
    return pickle.loads(pickled_domain)


def warm_up(domain: Any, methods: list[bytes]) -> None:
    """Load or compile the code that tasks will need."""
    domain = _unpack(domain) if isinstance(domain, bytes) else domain
    for method in methods:
        session = Session(domain)
        Run(session, pickle.loads(method), session.core)


def identify(domain: Any, methods: list[bytes]) -> tuple[str, int, int]:
    """Warm up, and say which worker this is. The pause leaves the next task to another."""
    warm_up(domain, methods)
    time.sleep(_PAUSE_SECONDS)
    return platform.node(), os.getpid(), threading.get_ident()


def perform(domain: Any, order: Order, on_poll: Callable[[], object] | None = None) -> Report:
    """Run a task on a domain, which comes pickled from another process."""
    domain = copy.copy(_unpack(domain) if isinstance(domain, bytes) else domain)
    domain.tie_break = order.tie_break
    session = Session(domain, _within_deadline(order), order.seed)
    if order.start is not None:
        session.start_from_snapshot(order.start)
    if order.log_rows:
        session.keep_log(order.log_rows)
    run = Run(session, pickle.loads(order.method))
    if on_poll is not None:
        session.on_progress = lambda _: on_poll()
    elif order.lifeline and os.path.exists(order.lifeline):
        session.on_progress = functools.partial(_end_without, order.lifeline)
    run.search()
    session.close()
    budget = session.budget.placed
    return Report(
        best=session.snapshot(),
        cost=session.placed["_best_cost"],
        steps=budget["steps"],
        extra_work=budget["extra_work"],
        counts=session.state._counts,
        learned=run.method.learned(),
        is_interrupted=run.is_interrupted,
        log=session.logbook.columns() if session.logbook else None,
    )


def _within_deadline(order: Order) -> Limits:
    """Cut a task's time short. It may have waited in a queue, so the earliest estimate counts."""
    if order.seconds_left is None or order.limits.seconds is None:
        return order.limits
    now = time.monotonic()
    deadline = _deadline_of(order.run)
    deadline[0] = min(deadline[0], now + order.seconds_left)
    return replace(order.limits, seconds=min(max(0.0, deadline[0] - now), order.limits.seconds))


@functools.lru_cache(maxsize=64)
def _deadline_of(run: str) -> list[float]:
    """Return the cell that holds a run's end by this process's clock."""
    return [math.inf]


def _end_without(lifeline: str, _: object) -> None:
    if not os.path.exists(lifeline):
        raise RunEndedError
