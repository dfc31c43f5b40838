"""One search on several cores. Each worker runs the method, and they share their best solutions.

Machine code runs in threads. Python would hold the interpreter's lock, so it runs in forks.
"""

import contextlib
import math
import multiprocessing
import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from hyflex import pickling
from hyflex.compiling import Compiled
from hyflex.errors import HyflexError, Stop
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.run.limits import Ending, Limits
from hyflex.run.running import Run
from hyflex.run.session import Session

MOST_WORKERS = 1024
_SUCCESSES = (Ending.TARGET, Ending.LOWER_BOUND)


class Offer(NamedTuple):
    """A best solution. The snapshot is left out where the other side has no use for it."""

    cost: float
    snapshot: Any = None


class Tally(NamedTuple):
    """What a worker has found and spent."""

    best: Offer
    steps: int
    counts: np.ndarray
    log: Any
    ending: int


class Team:
    """The first worker is the caller's own thread and session, which alone reports to the user."""

    def __init__(self, domain: Any, method: HyperHeuristic, limits: Limits, workers: int) -> None:
        self.domain, self.method = domain, method
        is_native = isinstance(domain, Compiled) and not getattr(domain, "plain", False)
        self.in_threads = is_native and method.runs_compiled()
        is_portable = getattr(getattr(domain, "_backend", None), "is_portable", True)
        is_possible = is_portable and (self.in_threads or sys.platform == "linux")
        self.size = workers if is_possible and not (limits.replays or method.parallel) else 1
        self.limits = limits if self.size == 1 else self._share_of(limits)
        self.best = Offer(math.inf)
        self.is_over = False
        self._lock = threading.Lock()
        self._outcomes: list[Tally | BaseException] = []
        self._sessions: list[Session] = []

    def _share_of(self, limits: Limits) -> Limits:
        """Return one worker's limits. Threads have one clock of processor time between them."""
        if limits.steps is not None:
            self.size = max(1, min(self.size, int(limits.steps)))
            limits = replace(limits, steps=int(limits.steps) // self.size)
        if limits.cpu_seconds is not None and not self.in_threads:
            limits = replace(limits, cpu_seconds=limits.cpu_seconds / self.size)
        return limits

    def run(self, session: Session) -> Run:
        """Search, and return the first worker's run with the others' work counted in."""
        if self.size == 1:
            (run := Run(session, self.method)).search()
            return run
        self._sessions = [session, *(self._session_like(session, n) for n in range(1, self.size))]
        try:
            for each in self._sessions:
                each.meeting = _Meeting(each, self.exchange)
            first, *others = (Run(each, self.method, each.core) for each in self._sessions)
            self._search(first, others)
        finally:
            for each in self._sessions:
                each.meeting = _nobody
            for each in self._sessions[1:]:
                each.close()
        self._count_in(first)
        return first

    def _session_like(self, first: Session, number: int) -> Session:
        seed = int(np.random.SeedSequence([first.seed, number]).generate_state(1, np.uint64)[0])
        session = Session(self.domain, self.limits, seed)
        if first.logbook is not None:
            session.keep_log(first.logbook.most_rows)
        for snapshot in first.start:
            session.start_from_snapshot(snapshot)
        return session

    def _search(self, first: Run, others: list[Run]) -> None:
        started = time.perf_counter()
        # Forks come before any thread.
        works = [(_in_thread if self.in_threads else _in_fork)(run, started) for run in others]
        threads = [
            threading.Thread(target=self._follow, args=[work], daemon=True) for work in works
        ]
        for thread in threads:
            thread.start()
        try:
            first.search(started)
        finally:
            ending = first.session.budget.placed["stop"]
            if ending not in (Ending.SECONDS, Ending.STEPS, Ending.CPU_SECONDS):
                self._end_all(Ending.CALLBACK)
            for thread in threads:
                thread.join()

    def _follow(self, work: Callable[["Team"], Tally]) -> None:
        try:
            self._outcomes.append(tally := work(self))
            if tally.ending in _SUCCESSES:
                self._end_all(tally.ending)
        except BaseException as error:
            self._outcomes.append(error)
            self._end_all(Ending.CALLBACK)

    def _end_all(self, ending: int) -> None:
        self.is_over = True
        for session in self._sessions:
            if session.budget.placed["stop"] == Ending.NOT_YET:
                session.budget.placed["stop"] = ending

    def exchange(self, offer: Offer) -> Offer:
        """Take a worker's best solution, and return the team's if that is better."""
        with self._lock:
            if offer.cost < self.best.cost and offer.snapshot is not None:
                self.best = offer
            return self.best if self.best.cost < offer.cost else Offer(self.best.cost)

    def _count_in(self, first: Run) -> None:
        session, ending = first.session, first.session.budget.placed["stop"]
        session.on_progress = None  # The search is over, so nothing would catch what it raises.
        for outcome in self._outcomes:
            if isinstance(outcome, BaseException):
                raise outcome
            session.absorb(outcome.steps, 0.0, outcome.counts, outcome.log)
            session.budget.placed["stop"] = ending
        for outcome in self._outcomes:
            session.offer(outcome.best.snapshot, outcome.best.cost)  # type: ignore[union-attr]
        first.stop_clock()


class _Meeting:
    """What `Problem._meet` calls."""

    def __init__(self, session: Session, exchange: Callable[[Offer], Offer]) -> None:
        self.session, self.exchange = session, exchange
        self.known = math.inf

    def __call__(self, slot: int) -> bool:
        cost = self.session.placed["_best_cost"]
        answer = self.exchange(Offer(cost, self.session.snapshot() if cost < self.known else None))
        self.known = answer.cost
        if answer.cost < cost:
            self.session.restore(slot, answer.snapshot)
        return answer.cost < cost


def _nobody(slot: int) -> bool:
    return False


def _search(run: Run, started: float) -> Tally:
    run.search(started)
    session, budget = run.session, run.session.budget.placed
    best = Offer(session.placed["_best_cost"], session.snapshot())
    log = session.logbook.columns() if session.logbook else None
    return Tally(best, budget["steps"], session.state._counts, log, budget["stop"])


def _in_thread(run: Run, started: float) -> Callable[[Team], Tally]:
    return lambda _: _search(run, started)


def _in_fork(run: Run, started: float) -> Callable[[Team], Tally]:
    """Start a run in a fork, and return the function that serves it until it ends."""
    here, there = multiprocessing.Pipe()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # For threads that it will not need.
        process = os.fork()
    if process == 0:
        try:
            here.close()
            _work_for_parent(run, started, there)
        finally:
            os._exit(0)
    there.close()

    def serve(team: Team) -> Tally:
        try:
            while not isinstance(message := here.recv(), Tally | BaseException):
                here.send_bytes(pickling.dumps(team.exchange(message) if message else team.is_over))
        except (EOFError, OSError):
            raise HyflexError("a worker's process has died") from None
        finally:
            here.close()
            with contextlib.suppress(OSError):
                os.waitpid(process, 0)
        if isinstance(message, BaseException):
            raise message
        return message

    return serve


def _work_for_parent(run: Run, started: float, parent: Any) -> None:
    def ask(question: Offer | None) -> Any:
        parent.send_bytes(pickling.dumps(question))
        return parent.recv()

    def stop_with_the_team(_: object) -> None:
        if ask(None):
            raise Stop

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    run.session.meeting = _Meeting(run.session, ask)
    run.session.on_progress = stop_with_the_team
    try:
        outcome: Tally | Exception = _search(run, started)
    except Exception as error:
        outcome = error
    parent.send_bytes(pickling.dumps(outcome))
