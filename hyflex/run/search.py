"""Running a hyper-heuristic on a session."""

import contextlib
import copy
import functools
import time
from collections.abc import Callable
from typing import Any

from hyflex import jit
from hyflex.errors import InputError, RunEndedError
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.result import Result
from hyflex.run.budget import Stop
from hyflex.run.session import Session


class Search:
    """A fresh copy of a hyper-heuristic, prepared and compiled for one session."""

    def __init__(self, session: Session, hyper_heuristic: HyperHeuristic) -> None:
        self.session = session
        self.method = copy.deepcopy(hyper_heuristic)
        self.layout = jit.Layout()
        problem: Any = session.problem
        session.set_memory_size(self.method.memory_size)
        self.method.prepare(problem)
        session.set_memory_size(self.method.memory_size)
        self._solve: Callable[[], object] = functools.partial(self.method.solve, problem)
        if self.method.runs_compiled():
            placed = self.layout.place(self.method)
            kinds = (placed.kind, session.placed.kind)
            entry = jit.Entry(type(self.method).solve, kinds, releases_lock=True)
            function = jit.load({"solve": entry}).functions["solve"]
            self._solve = functools.partial(function, placed.address, session.placed.address)

    def search(self) -> bool:
        """Start the clock and search. Return whether Ctrl-C ended it."""
        self.session.budget.placed["started"] = time.perf_counter()
        try:
            self.session.adopt_start()
            with contextlib.suppress(RunEndedError):
                self._solve()
        except KeyboardInterrupt:
            if not self.session.has_solution():
                raise
            return True
        finally:
            self.layout.write_back()
        self._ensure_solution()
        return False

    def run(self) -> Result:
        """Search, and report."""
        session, budget = self.session, self.session.budget.placed
        cpu_started = time.process_time()
        is_interrupted = self.search()
        seconds = time.perf_counter() - budget["started"]
        cpu_seconds = time.process_time() - cpu_started
        cost, solution = session.best()
        return Result(
            cost=cost,
            solution=solution,
            steps=budget["steps"],
            seconds=seconds,
            cpu_seconds=cpu_seconds,
            seed=session.seed,
            stopped_by="interrupted" if is_interrupted else _reason(Stop(budget["stop"])),
            trace=session.trace(),
            heuristics=session.counts(),
            learned=dict(self.method.learned()),
        )

    def _ensure_solution(self) -> None:
        if self.session.has_solution():
            return
        if self.session.budget.placed["stop"] == Stop.NOT_YET:
            name = type(self.method).__name__
            raise InputError(f"{name} built no solution; call problem.initialise_solution(0)")
        self.session.problem.initialise_solution(0)


def _reason(stop: Stop) -> str:
    return "finished" if stop is Stop.NOT_YET else stop.name.lower()
