"""One domain with its slots, budget and counts: all that a run or direct use works on."""

import copy
import functools
import math
import secrets
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.domain import CompiledDomain
from hyflex.errors import InputError
from hyflex.result import HeuristicCounts, Progress, TracePoint
from hyflex.rng import Rng
from hyflex.run.backend import Backend
from hyflex.run.barrier import BEST_SLOT, FIRST_SLOT, MOST_SLOTS, SPARE_SLOT, Barrier, Fault
from hyflex.run.budget import Budget, Limits
from hyflex.run.compiled_backend import CompiledBackend
from hyflex.run.facts import Facts
from hyflex.run.plain_backend import PlainBackend
from hyflex.run.problem import Problem
from hyflex.run.proxies import BudgetProxy, ProblemProxy, load_core
from hyflex.validation import check_integer

_DEFAULT_SLOTS = 2
_UNLIMITED = Limits()


class Session:
    """Joins the compiled `Problem` to a backend. `problem` is its face in Python.

    Unless it `is_search`, the lower bound ends nothing and no cost is rounded. If it `is_direct`,
    a plain domain is used as it is, not through a copy.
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
        self.on_progress: Callable[[Progress], object] | None = None
        self.executor: Any = None
        self._start: list[Any] = []
        # Compiled code knows these by their `id`, so they must stay alive.
        self._callbacks = [
            functools.partial(method, weakref.proxy(self))
            for method in (Session._poll, Session._construct, Session._refuse)
        ]
        poll, construct, refuse = self._callbacks

        self.layout = jit.Layout()
        bound = domain.lower_bound if is_search and domain.lower_bound is not None else -math.inf
        budget = Budget(limits, bound, poll)
        self.budget = BudgetProxy(self.layout.place(budget))
        self.backend = self._make_backend(is_direct)
        facts = Facts(self.table, domain.tie_break if is_search else (1.0, 0.0))
        self.state = Problem(facts, budget, Barrier(self.backend), Rng(), construct, refuse)
        self.placed = self.layout.place(self.state)
        self._core = load_core(self.placed)
        self.budget.connect(self._core)
        self.problem = ProblemProxy(self, self.placed, self._core)
        self.reseed(secrets.randbits(32) if seed is None else seed)
        self.set_memory_size(_DEFAULT_SLOTS)

    def _make_backend(self, is_direct: bool) -> Backend:
        domain = self.domain
        if isinstance(domain, CompiledDomain) or not is_direct:
            domain = copy.copy(domain)
            domain._controls = self.budget
        usual = CompiledBackend if isinstance(domain, CompiledDomain) else PlainBackend
        return getattr(domain, "_backend", usual)(domain, self.table)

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

    def adopt_start(self) -> None:
        """Make the starting solution the best so far, so that no run returns a worse one."""
        if self._start:
            self.offer(self._start[0], -math.inf)

    def offer(self, snapshot: Any, cost: float) -> None:
        """Keep a snapshot as the best solution, if it is that. It goes in no user's slot."""
        if not cost >= self.placed["_best_cost"]:
            self._adopt(SPARE_SLOT - FIRST_SLOT, self.backend.restore(SPARE_SLOT, snapshot))

    def absorb(self, steps: int, extra_work: float, counts: np.ndarray) -> None:
        """Count what another session has done as this one's own."""
        self.budget.count_steps(steps)
        self.budget.placed["extra_work"] += extra_work
        self.state._counts += counts

    def shown(self, cost: float) -> float:
        """Return a cost as the hyper-heuristic may see it now."""
        return self._core["shown"](self.placed.address, cost)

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

    def trace(self) -> tuple[TracePoint, ...]:
        """Return the best cost over time."""
        trace = self.state._trace
        length = self.layout.place(trace)["length"]
        columns = (column[:length].tolist() for column in (trace.seconds, trace.steps, trace.costs))
        return tuple(map(TracePoint, *columns))

    def counts(self) -> tuple[HeuristicCounts, ...]:
        """Return how each heuristic has done."""
        rows = zip(self.table, self.state._counts.tolist(), strict=True)
        return tuple(HeuristicCounts(entry.name, entry.type, *row) for entry, row in rows)

    def _checked(self, slot: int) -> int:
        return check_integer("a slot", slot, 0, self.placed["_slots"] - 1)

    def _adopt(self, slot: int, cost: float) -> float:
        self.state._costs[slot] = math.nan
        return self._core["adopt"](self.placed.address, slot, cost)

    def _construct(self, slot: int) -> float:
        if self._start:
            return self.backend.restore(slot, self._start.pop())
        return self.backend.construct(slot)

    def _poll(self) -> float:
        """Run some Python, which is all that a pending Ctrl-C needs."""
        if self.on_progress is not None and self.has_solution():
            budget = self.budget.placed
            cost = self.placed["_best_cost"]
            self.on_progress(Progress(budget["now"], budget["steps"], cost, self.budget.progress()))
        return 0

    def _refuse(self, fault: int, value: float) -> float:
        raise InputError(self._describe(Fault(fault), value))

    def _describe(self, fault: Fault, value: float) -> str:
        number = f"{value:.15g}"
        if fault in (Fault.PARTNER, Fault.COST) and value >= 0:
            number += f" ({self.table[int(value)].name})"
        slots, origin = self.placed["_slots"], f"heuristic {number}" if value >= 0 else "a solution"
        return {
            Fault.SLOT: f"a slot must be from 0 to {slots - 1}, not {number}; "
            "memory_size sets how many there are",
            Fault.EMPTY: f"slot {number} is empty; fill it with initialise_solution first",
            Fault.HEURISTIC: f"a heuristic must be from 0 to {len(self.table) - 1}, not {number}",
            Fault.PARTNER: f"heuristic {number} is a crossover, so it needs a partner slot",
            Fault.COST: f"{origin} of {type(self.domain).__name__} gave the cost NaN; "
            "a cost must be a number",
            Fault.INTENSITY: f"intensity_of_mutation must be a number from 0 to 1, not {number}",
            Fault.DEPTH: f"depth_of_search must be a number from 0 to 1, not {number}",
            Fault.TYPE: f"a heuristic type must be a hyflex.HeuristicType, not {number}",
        }[fault]
