"""The Python faces of a run's compiled objects."""

import functools
from collections.abc import Callable, Sequence
from operator import index
from typing import TYPE_CHECKING, Any

import numpy as np

from hyflex import jit
from hyflex.compiling import compiled
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, HeuristicType, Parameter, heuristic_at, numbers_of_type
from hyflex.jit import FLOAT, INTEGER, Entry
from hyflex.rng import Rng
from hyflex.run.budget import Budget
from hyflex.run.problem import Problem
from hyflex.validation import check_number

if TYPE_CHECKING:
    from hyflex.run.session import Session


@compiled
def _best_cost(problem: Problem) -> float:
    return problem.best_cost


def load_core(problem: jit.Placed) -> dict[str, Callable[..., Any]]:
    """Return the compiled operations that the proxies call. They are the same for all domains."""
    own, budget, rng = (
        problem.kind,
        problem.kind.fields["_budget"].kind,
        problem.kind.fields["rng"].kind,
    )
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
    return jit.load(entries).functions


class RngProxy(jit.Proxy):
    """`Rng`, several times faster from Python than its own methods are."""

    def __init__(self, placed: jit.Placed, core: dict[str, Callable[..., Any]]) -> None:
        self.placed = placed
        self._integers = functools.partial(core["integers"], placed.address)
        self.random = functools.partial(core["random"], placed.address)
        self.normal = functools.partial(core["normal"], placed.address)
        self.bits = functools.partial(core["bits"], placed.address)

    def integers(self, low: int, high: int | None = None) -> int:
        """Return an integer from `low` up to but not including `high`; or, given one, below it."""
        if high is None:
            return self._integers(0, index(low))
        return self._integers(index(low), index(high))

    def shuffle(self, array: Any) -> None:
        """Put the elements of a list or a one-dimensional array in random order."""
        Rng.shuffle(self, array)  # type: ignore[arg-type]

    def _below(self, count: int) -> int:
        return self._integers(0, count)


class BudgetProxy(jit.Proxy):
    """`Budget`, as a plain domain's heuristics and the session use it."""

    def __init__(self, placed: jit.Placed) -> None:
        self.placed = placed

    def connect(self, core: dict[str, Callable[..., Any]]) -> None:
        """Bind the methods. This comes late, as the core's types include the backend's barrier."""
        self.out_of_time = functools.partial(core["out_of_time"], self.placed.address)
        self.add_work = functools.partial(core["add_work"], self.placed.address)
        self.count_steps = functools.partial(core["count_steps"], self.placed.address)
        self.elapsed = functools.partial(core["elapsed"], self.placed.address)
        self.progress = functools.partial(core["progress"], self.placed.address)
        self.spent = functools.partial(core["spent"], self.placed.address)

    @property
    def intensity(self) -> float:
        return self.placed["intensity"]

    @property
    def depth(self) -> float:
        return self.placed["depth"]


class ProblemProxy(jit.Proxy):
    """`Problem`, for a hyper-heuristic in plain Python. Its members are documented there."""

    def __init__(
        self, session: "Session", placed: jit.Placed, core: dict[str, Callable[..., Any]]
    ) -> None:
        self.placed = placed
        self.rng = RngProxy(session.layout.place(session.state.rng), core)
        self.number_of_heuristics = len(session.table)
        # Python between two calls may be slow, so each `should_stop` reads the clock.
        self.should_stop = session.budget.out_of_time
        self.elapsed = session.budget.elapsed
        self.progress = session.budget.progress
        self.spent = session.budget.spent
        self._session = session
        self._table: Sequence[Heuristic] = session.table
        self._budget = session.budget.placed
        self._address = placed.address
        self._core = core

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
