"""Running a hyper-heuristic on a session."""

import contextlib
import copy
import functools
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.errors import InputError, RunEndedError, Stop
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.result import HeuristicCounts, Result, TracePoint
from hyflex.run.limits import Ending
from hyflex.run.problem import NANOSECONDS
from hyflex.run.session import Session


class Run:
    """A fresh copy of a hyper-heuristic, prepared and compiled for one session."""

    def __init__(
        self, session: Session, hyper_heuristic: HyperHeuristic, *also: jit.Program
    ) -> None:
        self.session = session
        self.method = copy.deepcopy(hyper_heuristic)
        self.layout = jit.Layout()
        self.is_interrupted = False
        self.seconds = self.cpu_seconds = 0.0
        problem: Any = session.problem
        session.set_memory_size(self.method.memory_size)
        self.method.prepare(problem)
        session.set_memory_size(self.method.memory_size)
        self._solve: Callable[[], object] = functools.partial(self.method.solve, problem)
        if not self.method.runs_compiled():
            session.load(session.core, *also)
            return
        placed = self.layout.place(self.method)
        kinds = (placed.kind, session.placed.kind)
        entry = jit.Entry(type(self.method).solve, kinds, releases_lock=True)
        session.load(program := jit.Program({"solve": entry}, type(self.method).__name__), *also)
        function = program.functions["solve"]
        self._solve = functools.partial(function, placed.address, session.placed.address)

    def search(self, started: float | None = None) -> None:
        """Start the clock, unless it has been `started`, and search."""
        session, budget = self.session, self.session.budget.placed
        with jit.signals.guarded(self._last_words(), session.placed.address_of("_running")):
            budget["started"] = time.perf_counter() if started is None else started
            budget["processor_started"] = time.process_time()
            try:
                self._search()
            except KeyboardInterrupt:
                if not session.has_solution():
                    raise
                self.is_interrupted = True
            finally:
                self.layout.write_back()
            self._ensure_solution()
        self.stop_clock()

    def stop_clock(self) -> None:
        """Take note of the time that the run has taken."""
        budget = self.session.budget.placed
        self.seconds = time.perf_counter() - budget["started"]
        self.cpu_seconds = time.process_time() - budget["processor_started"]

    def _search(self) -> None:
        try:
            self.session.adopt_start()
            with contextlib.suppress(RunEndedError):
                self._solve()
        except Stop:
            self.session.budget.placed["stop"] = Ending.CALLBACK

    def result(self) -> Result:
        """Report on the finished search."""
        session, budget = self.session, self.session.budget.placed
        cost, solution = session.best()
        rows = zip(session.table, session.state._counts[:, :NANOSECONDS].tolist(), strict=True)
        return Result(
            cost=cost,
            solution=solution,
            steps=budget["steps"],
            seconds=self.seconds,
            cpu_seconds=self.cpu_seconds,
            seed=session.seed,
            stopped_by="interrupted" if self.is_interrupted else _reason(Ending(budget["stop"])),
            trace=self.trace(),
            heuristics=tuple(HeuristicCounts(entry.name, entry.type, *row) for entry, row in rows),
            learned=dict(self.method.learned()),
            heuristic_seconds=self._heuristic_seconds(),
            _log=session.logbook.columns() if session.logbook else None,
        )

    def trace(self) -> tuple[TracePoint, ...]:
        """Return the best cost over time."""
        trace = self.session.state._trace
        length = self.session.layout.place(trace)["length"]
        columns = (column[:length].tolist() for column in (trace.seconds, trace.steps, trace.costs))
        return tuple(map(TracePoint, *columns))

    def _heuristic_seconds(self) -> tuple[float, ...]:
        """Scale the sampled times down if need be: reading the clock makes a call look longer."""
        seconds = self.session.state._counts[:, NANOSECONDS] / 1e9
        is_alone = self.session.executor is None and self.session.meeting is None
        available = self.seconds if is_alone else np.inf
        return tuple((seconds * min(1.0, available / max(seconds.sum(), 1e-12))).tolist())

    def _last_words(self) -> list[str]:
        """Return what a process says if it must be ended, for each thing that may be running."""
        domain = type(self.session.domain).__name__
        subjects = [f"{type(self.method).__name__}.solve", f"the construction of {domain}"]
        subjects += [f"the heuristic {entry.name} of {domain}" for entry in self.session.table]
        advice = "Is there an endless loop? A long loop should ask whether the run must end."
        return [f"\nhyflex: ended while {subject} was running. {advice}\n" for subject in subjects]

    def _ensure_solution(self) -> None:
        if self.session.has_solution():
            return
        if self.session.budget.placed["stop"] == Ending.NOT_YET:
            name = type(self.method).__name__
            raise InputError(f"{name} built no solution; call problem.initialise_solution(0)")
        self.session.problem.initialise_solution(0)


def _reason(ending: Ending) -> str:
    return "finished" if ending is Ending.NOT_YET else ending.name.lower()
