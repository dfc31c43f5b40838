"""One task, as a worker receives and performs it."""

import copy
import functools
import os
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from hyflex.errors import RunEndedError
from hyflex.run.budget import Limits
from hyflex.run.search import Search
from hyflex.run.session import Session


@dataclass(frozen=True)
class Order:
    """What a worker needs, apart from the domain.

    Attributes
    ----------
    deadline
        When the whole run ends, by `time.time`. The task may have waited in a queue.
    lifeline
        A file that the master deletes when it wants no more answers, since an executor cannot
        stop a running task. A worker that never saw it, on another machine, runs to its limits.
    """

    method: bytes
    start: Any
    limits: Limits
    seed: int
    tie_break: tuple[float, float]
    deadline: float | None
    lifeline: str | None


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


@functools.lru_cache(maxsize=1)
def _unpack(pickled_domain: bytes) -> Any:
    return pickle.loads(pickled_domain)


def warm_up(domain: Any, methods: list[bytes]) -> None:
    """Load or compile the code that tasks will need."""
    domain = _unpack(domain) if isinstance(domain, bytes) else domain
    for method in methods:
        Search(Session(domain), pickle.loads(method))


def perform(domain: Any, order: Order, on_poll: Callable[[], object] | None = None) -> Report:
    """Run a task on a domain, which comes pickled from another process."""
    domain = copy.copy(_unpack(domain) if isinstance(domain, bytes) else domain)
    domain.tie_break = order.tie_break
    session = Session(domain, _within_deadline(order), order.seed)
    if order.start is not None:
        session.start_from_snapshot(order.start)
    search = Search(session, pickle.loads(order.method))
    if on_poll is not None:
        session.on_progress = lambda _: on_poll()
    elif order.lifeline and os.path.exists(order.lifeline):
        session.on_progress = functools.partial(_end_without, order.lifeline)
    is_interrupted = search.search()
    session.close()
    budget = session.budget.placed
    return Report(
        best=session.snapshot(),
        cost=session.placed["_best_cost"],
        steps=budget["steps"],
        extra_work=budget["extra_work"],
        counts=session.state._counts,
        learned=search.method.learned(),
        is_interrupted=is_interrupted,
    )


def _within_deadline(order: Order) -> Limits:
    if order.deadline is None or order.limits.seconds is None:
        return order.limits
    left = max(0.0, order.deadline - time.time())
    return replace(order.limits, seconds=min(left, order.limits.seconds))


def _end_without(lifeline: str, _: object) -> None:
    if not os.path.exists(lifeline):
        raise RunEndedError
