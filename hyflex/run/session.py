"""One domain with its slots, budget and counts: all that a run or direct use works on."""

import copy
import math
import secrets
import weakref
from collections.abc import Callable
from numbers import Real
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.domain import CompiledDomain
from hyflex.errors import InputError
from hyflex.primitives import clock
from hyflex.result import Progress
from hyflex.rng import Rng
from hyflex.run import faults, observer
from hyflex.run.backend import Backend
from hyflex.run.barrier import (
    BEST_SLOT,
    FIRST_SLOT,
    MOST_SLOTS,
    NATIVE_ATTRIBUTES,
    SPARE_SLOT,
    Barrier,
)
from hyflex.run.budget import Budget
from hyflex.run.compiled_backend import CompiledBackend
from hyflex.run.facts import Facts
from hyflex.run.limits import Ending, Limits
from hyflex.run.logbook import Logbook
from hyflex.run.plain_backend import PlainBackend
from hyflex.run.problem import Problem
from hyflex.run.proxies import BudgetProxy, ProblemProxy, core_program
from hyflex.validation import check_integer

_DEFAULT_SLOTS = 2
_UNLIMITED = Limits()


class Session:
    """Joins the compiled `Problem` to a backend. `problem` is its face in Python.

    Unless it `is_search`, the lower bound ends nothing and no cost is rounded. If it `is_direct`,
    a plain domain is used as it is, not through a copy. Nothing is compiled before `load`.
    """

    def __init__(
        self,
        domain: Any,
        limits: Limits = _UNLIMITED,
        seed: int | None = None,
        *,
        is_search: bool = True,
        is_direct: bool = False,
    ) -> None:
        self.domain = domain
        self.limits = limits
        self.table = domain.heuristic_table()
        if not self.table:
            name = type(domain).__name__
            raise InputError(f"{name} has no heuristics; mark a method with @hyflex.mutation")
        self.on_progress: observer.Callback | None = None
        self.on_best: observer.Callback | None = None
        self.meeting: Callable[[int], bool] | None = None
        self.logbook: Logbook | None = None
        self.executor: Any = None
        self._start: list[Any] = []
        self._callbacks: list[Callable[..., float]] = []

        self.layout = jit.Layout()
        bound = domain.lower_bound if is_search and domain.lower_bound is not None else -math.inf
        budget = Budget(limits, bound, self._callback(Session._poll))
        self.budget = BudgetProxy(self.layout.place(budget))
        self.backend = self._make_backend(is_direct)
        self.state = Problem(
            Facts(self.table, domain.tie_break if is_search else (1.0, 0.0)),
            budget,
            Barrier(self.backend),
            Rng(),
            self._callback(Session._construct),
            self._callback(Session._refuse),
            reads_always=not self.backend.is_native,
        )
        self.placed = self.layout.place(self.state)
        self.core = core_program(self.placed)
        self.problem = ProblemProxy(self)
        self.problem._connect(self.core)
        self.reseed(secrets.randbits(32) if seed is None else seed)
        self.set_memory_size(_DEFAULT_SLOTS)

    def _callback(self, method: Callable[..., float]) -> Callable[..., float]:
        """Return a method for compiled code, which knows it by its `id`, so it must stay alive."""
        session = weakref.ref(self)
        self._callbacks.append(lambda *arguments: method(session(), *arguments))
        return self._callbacks[-1]

    def _make_backend(self, is_direct: bool) -> Backend:
        domain = self.domain
        if isinstance(domain, CompiledDomain) or not is_direct:
            domain = copy.copy(domain)
            domain._controls = self.budget
        usual = CompiledBackend if isinstance(domain, CompiledDomain) else PlainBackend
        return getattr(domain, "_backend", usual)(domain, self.table)

    def keep_log(self, rows: int) -> None:
        """Log at most this many steps."""
        barrier = Barrier(self.backend)
        self.logbook = Logbook(self.layout, self.placed, barrier, rows, self.limits.steps)
        self.placed["_on_note"] = id(self._callback(Session.note))

    def note(self, name: str, value: float) -> float:
        """Add a value to a series of the log."""
        if not isinstance(value, Real | np.bool_):
            raise InputError(f"the note {name} must be a number, not {value!r}")
        if self.logbook is not None:
            self.logbook.note(name, float(value), self.budget.placed["steps"])
        return 0

    def load(self, *programs: jit.Program) -> None:
        """Load the backend's machine code together with other programs, and connect the barrier."""
        logging = [self.logbook.program] if self.logbook else []
        core = [self.core] if self._start or not self.backend.is_native else []
        jit.load_together(*programs, *core, *logging, *self.backend.programs)
        self._connect(self.state._barrier, self.backend.native_addresses())
        if self.logbook is not None:
            self._connect(self.logbook.recorder.barrier, self.backend.native_addresses())
            self._connect(self.state._barrier, self.logbook.native_addresses())
        self.problem._connect(self.core)
        if self.on_best is not None:
            self.placed["_on_best"] = id(self._callback(Session._announce_best))
        if self.meeting is not None:
            self.placed["_on_meeting"] = id(self._callback(Session._meet))

    def _connect(self, barrier: Barrier, addresses: tuple[int, ...]) -> None:
        placed = self.layout.place(barrier)
        for name, address in zip(NATIVE_ATTRIBUTES, addresses, strict=True):
            placed[name] = address

    def close(self) -> None:
        """Break the one reference cycle, so that the slots are freed without waiting for the GC."""
        del self.problem

    def reseed(self, seed: int) -> None:
        """Restart the random numbers. Each side of the barrier has its own stream."""
        self.seed = seed
        for_method, for_domain = np.random.SeedSequence(seed).spawn(2)
        self.problem.rng.placed["state"] = Rng(for_method).state
        self.backend.reseed(for_domain)

    def set_memory_size(self, size: int) -> None:
        """Set the number of slots. Those that remain keep their solutions."""
        size = check_integer("memory_size", size, 1, MOST_SLOTS)
        self.backend.reserve(FIRST_SLOT + size)
        self.state._costs[size:] = math.nan
        self.placed["_slots"] = size

    def adopt_strengths(self, controls: Any) -> None:
        """Take over the intensity and the depth that a user has set on the domain."""
        self.budget.placed["intensity"] = controls.intensity
        self.budget.placed["depth"] = controls.depth

    def start_from(self, solution: Any) -> None:
        """Make a solution the result of the first construction."""
        cost = self.backend.put(SPARE_SLOT, solution)
        if math.isnan(cost):
            raise InputError("the cost of the starting solution is NaN")
        self.start_from_snapshot(self.backend.snapshot(SPARE_SLOT))

    def start_from_snapshot(self, snapshot: Any) -> None:
        """Make a snapshot the result of the first construction."""
        self._start.append(snapshot)

    @property
    def start(self) -> list[Any]:
        """The snapshot that the first construction is to give, if there is one."""
        return list(self._start)

    def adopt_start(self) -> None:
        """Make the starting solution the best so far, so that no run returns a worse one."""
        if self._start:
            self.offer(self._start[0], -math.inf)

    def offer(self, snapshot: Any, cost: float) -> None:
        """Keep a snapshot as the best solution, if it is that. It goes in no user's slot."""
        if not cost >= self.placed["_best_cost"]:
            self._adopt(SPARE_SLOT - FIRST_SLOT, self.backend.restore(SPARE_SLOT, snapshot))

    def absorb(self, steps: int, extra_work: float, counts: np.ndarray, log: Any = None) -> None:
        """Count what another session has done as this one's own."""
        if self.logbook is not None and log is not None and len(log["step"]):
            budget = self.budget.in_python()
            ended = log["seconds"][-1] if not budget.counts_work else 0.0
            self.logbook.absorb(log, budget.steps, max(0.0, budget.fresh_seconds() - ended))
        self.budget.count_steps(steps)
        self.budget.placed["extra_work"] += extra_work
        self.state._counts += counts

    def shown(self, cost: float) -> float:
        """Return a cost as the hyper-heuristic may see it now."""
        return self.core.functions["shown"](self.placed.address, cost)

    def get_solution(self, slot: int) -> Any:
        """Return a copy of the solution in a slot."""
        self.problem.get_cost(slot)
        return self.backend.get(FIRST_SLOT + slot)

    def set_solution(self, slot: int, solution: Any) -> float:
        """Put a copy of a user's solution in a slot, and return its cost."""
        slot = self._checked(slot)
        return self._adopt(slot, self.backend.put(FIRST_SLOT + slot, solution))

    def snapshot(self, slot: int | None = None) -> Any:
        """Return the exact state of a slot, or of the best solution, for another process."""
        if slot is None:
            return self.backend.snapshot(BEST_SLOT)
        self.problem.get_cost(slot)
        return self.backend.snapshot(FIRST_SLOT + slot)

    def restore(self, slot: int, snapshot: Any) -> float:
        """Put a snapshot in a slot, and return its cost."""
        slot = self._checked(slot)
        return self._adopt(slot, self.backend.restore(FIRST_SLOT + slot, snapshot))

    def exact_cost(self, slot: int) -> float:
        """Return the cost that the backend gives a slot, which no tie-break rounds."""
        self.problem.get_cost(slot)
        return self.backend.cost(FIRST_SLOT + slot)

    def has_solution(self) -> bool:
        """Tell whether there is a best solution yet."""
        return not math.isnan(self.placed["_best_cost"])

    def best(self) -> tuple[float, Any]:
        """Return the best cost, and a copy of its solution."""
        return self.backend.cost(BEST_SLOT), self.backend.get(BEST_SLOT)

    def _checked(self, slot: int) -> int:
        return check_integer("a slot", slot, 0, self.placed["_slots"] - 1)

    def _adopt(self, slot: int, cost: float) -> float:
        self.state._costs[slot] = math.nan
        return self.problem._core["adopt"](self.placed.address, slot, cost)

    def _construct(self, slot: int) -> float:
        if self.logbook is not None:
            self.logbook.forget(slot)
        if self._start:
            return self.backend.restore(slot, self._start.pop())
        return self.backend.construct(slot)

    def _poll(self) -> float:
        """Run some Python, which is all that a pending Ctrl-C needs."""
        jit.signals.acknowledge()
        if self.on_progress is not None and self.has_solution():
            self._tell(self.on_progress)
        return 0

    def _announce_best(self) -> float:
        if self.on_best is not None:
            self._tell(self.on_best)
        return 0

    def _tell(self, callback: observer.Callback) -> None:
        budget = self.budget.in_python()
        seconds = clock() - budget.started
        progress = Progress(seconds, budget.steps, self.placed["_best_cost"], budget.progress())
        wants_end = observer.tell(callback, progress, lambda: self.backend.get(BEST_SLOT))
        if wants_end and budget.stop == Ending.NOT_YET:
            self.budget.placed["stop"] = Ending.CALLBACK

    def _meet(self, slot: int) -> float:
        return self.problem._meet(slot)

    def _refuse(self, fault: int, value: float) -> float:
        slots = self.placed["_slots"]
        raise InputError(
            faults.describe(faults.Fault(fault), value, self.domain, self.table, slots)
        )
