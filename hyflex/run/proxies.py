"""The Python faces of a run's compiled objects."""

import functools
from collections.abc import Sequence
from operator import index
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from hyflex import jit
from hyflex.compiling import compiled
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, HeuristicType, Parameter, heuristic_at, numbers_of_type
from hyflex.jit import FLOAT, INTEGER, Entry
from hyflex.rng import Draws, Rng
from hyflex.run.budget import Budget
from hyflex.run.problem import Problem
from hyflex.validation import check_number


@compiled
def _best_cost(problem: Problem) -> float:
    return problem.best_cost


def core_program(problem: jit.Placed) -> jit.Program:
    """Return the compiled operations that the proxies call. They are the same for all domains."""
    own, fields = problem.kind, problem.kind.fields
    budget, rng = fields["_budget"].kind, fields["rng"].kind
    entries = {
        "initialise": Entry(Problem.initialise_solution, (own, INTEGER)),
        "apply": Entry(Problem.apply_heuristic, (own, *[INTEGER] * 4)),
        "copy": Entry(Problem.copy_solution, (own, INTEGER, INTEGER)),
        "cost": Entry(Problem.get_cost, (own, INTEGER)),
        "same": Entry(Problem.same_solution, (own, INTEGER, INTEGER)),
        "adopt": Entry(Problem._adopt, (own, INTEGER, FLOAT)),
        "shown": Entry(Problem._shown, (own, FLOAT)),
        "best_cost": Entry(_best_cost, (own,)),
        "out_of_time": Entry(Budget.out_of_time, (budget,)),
        "add_work": Entry(Budget.add_work, (budget, FLOAT)),
        "count_steps": Entry(Budget.count_steps, (budget, INTEGER)),
        "elapsed": Entry(Budget.elapsed, (budget,)),
        "progress": Entry(Budget.progress, (budget,)),
        "spent": Entry(Budget.spent, (budget,)),
        "integers": Entry(Rng.integers, (rng, INTEGER, INTEGER)),
        "random": Entry(Rng.random, (rng,)),
        "normal": Entry(Rng.normal, (rng,)),
        "bits": Entry(Rng.bits, (rng,)),
    }
    return jit.Program(entries)


def _same(*names: str) -> dict[str, str]:
    return {name: name for name in names}


class _Face(jit.Proxy):
    """Has compiled operations as attributes.

    A compiled search never needs them, so they start as stand-ins that load the code.
    `__getattr__` would slow every attribute down.
    """

    # Each attribute, with the name of its operation.
    _OPERATIONS: ClassVar[dict[str, str]]

    def _bind(self, core: jit.Program, address: int) -> None:
        """Tie the operations to the object at an address."""
        for attribute, name in self._OPERATIONS.items():
            if core.is_loaded:
                setattr(self, attribute, functools.partial(core.functions[name], address))
            else:
                setattr(self, attribute, functools.partial(_load_and_call, core, name, address))

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def _load_and_call(core: jit.Program, name: str, *arguments: Any) -> Any:
    return core.functions[name](*arguments)


class _Unloaded(dict[str, Any]):
    """Stands for the operations of `Problem`, until the first use has the session load them."""

    def __init__(self, session: Any) -> None:
        self.session = session

    def __missing__(self, name: str) -> Any:
        self.session.load(self.session.core)
        return self.session.core.functions[name]


class RngProxy(_Face, Draws):
    """`Rng`, several times faster from Python than its own methods are."""

    _OPERATIONS = {"_integers": "integers"} | _same("random", "normal", "bits")

    def __init__(self, placed: jit.Placed) -> None:
        self.placed = placed

    def integers(self, low: int, high: int | None = None) -> int:
        """Return an integer from `low` up to but not including `high`; or, given one, below it."""
        if high is None:
            return self._integers(0, index(low))
        return self._integers(index(low), index(high))


class BudgetProxy(_Face):
    """`Budget`, as a plain domain's heuristics and the session use it."""

    _OPERATIONS = _same("out_of_time", "add_work", "count_steps", "elapsed", "progress", "spent")

    def __init__(self, placed: jit.Placed) -> None:
        self.placed = placed

    @property
    def intensity(self) -> float:
        return self.placed["intensity"]

    @property
    def depth(self) -> float:
        return self.placed["depth"]

    def with_strengths(self, **strengths: float) -> "BudgetProxy":
        """Serve a plain heuristic that sets a strength. As in HyFlex, that is the run's own."""
        for name, value in strengths.items():
            self.placed[name] = value
        return self

    def in_python(self) -> Budget:
        """Return a copy of the budget as it stands, whose methods need no machine code."""
        budget = Budget.__new__(Budget)
        vars(budget).update({name: self.placed[name] for name in self.placed.kind.fields})
        return budget


class ProblemProxy(_Face):
    """`Problem`, for a hyper-heuristic in plain Python. Its members are documented there."""

    # Python between two calls may be slow, so each `should_stop` reads the clock.
    _OPERATIONS = {"should_stop": "out_of_time"} | _same("elapsed", "progress", "spent")

    def __init__(self, session: Any) -> None:
        self.placed = session.placed
        self.rng = RngProxy(session.layout.place(session.state.rng))
        self.number_of_heuristics = len(session.table)
        self._session = session
        self._table: Sequence[Heuristic] = session.table
        self._budget = session.budget.placed
        self._address = self.placed.address
        self._core: dict[str, Any] = _Unloaded(session)

    def _connect(self, core: jit.Program) -> None:
        """Bind the operations of the whole run, to the machine code if that is loaded."""
        self._bind(core, self._budget.address)
        self._session.budget._bind(core, self._budget.address)
        self.rng._bind(core, self.rng.placed.address)
        if core.is_loaded:
            self._core = core.functions

    def note(self, name: str, value: float) -> None:
        if self._session.logbook is not None:
            self._session.note(name, value)

    def _is_open_ended(self) -> bool:
        return self._budget["is_open_ended"]

    def _meet(self, slot: int) -> bool:
        return self._session.meeting is not None and self._session.meeting(slot)

    def initialise_solution(self, slot: int) -> float:
        return self._core["initialise"](self._address, _whole(slot))

    def apply_heuristic(
        self, heuristic: int, source: int, destination: int, partner: int = -1
    ) -> float:
        return self._core["apply"](
            self._address, _whole(heuristic), _whole(source), _whole(destination), _whole(partner)
        )

    def copy_solution(self, source: int, destination: int) -> None:
        self._core["copy"](self._address, _whole(source), _whole(destination))

    def get_cost(self, slot: int) -> float:
        return self._core["cost"](self._address, _whole(slot))

    def same_solution(self, first: int, second: int) -> bool:
        return self._core["same"](self._address, _whole(first), _whole(second))

    @property
    def best_cost(self) -> float:
        return self._core["best_cost"](self._address)

    @property
    def steps(self) -> int:
        return self._budget["steps"]

    @property
    def intensity_of_mutation(self) -> float:
        return self._budget["intensity"]

    @intensity_of_mutation.setter
    def intensity_of_mutation(self, value: float) -> None:
        self._budget["intensity"] = check_number("intensity_of_mutation", value, 0, 1)

    @property
    def depth_of_search(self) -> float:
        return self._budget["depth"]

    @depth_of_search.setter
    def depth_of_search(self, value: float) -> None:
        self._budget["depth"] = check_number("depth_of_search", value, 0, 1)

    def heuristics_of_type(self, heuristic_type: int) -> np.ndarray:
        return numbers_of_type(self._table, heuristic_type)

    def heuristic_type(self, heuristic: int) -> HeuristicType:
        return heuristic_at(self._table, heuristic).type

    def uses_intensity(self, heuristic: int) -> bool:
        return heuristic_at(self._table, heuristic).uses_intensity

    def uses_depth(self, heuristic: int) -> bool:
        return heuristic_at(self._table, heuristic).uses_depth

    def is_long(self, heuristic: int) -> bool:
        return heuristic_at(self._table, heuristic).long

    def parameters_of(self, heuristic: int) -> tuple[Parameter, ...]:
        return heuristic_at(self._table, heuristic).parameters

    def set_parameter(self, heuristic: int, index: int, value: float) -> None:
        heuristic_at(self._table, heuristic)
        self._session.backend.tune(heuristic, index, value)


def _whole(number: Any) -> int:
    """Refuse what the compiled entry would round or wrap in silence."""
    try:
        if -(2**63) <= (whole := index(number)) < 2**63:
            return whole
    except TypeError:
        pass
    raise InputError(f"slots and heuristics are small whole numbers, not {number!r}")
