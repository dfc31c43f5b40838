"""The contract suite: the rules that every domain must keep."""

import math
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.domain import ProblemDomain
from hyflex.errors import ContractError
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.models import Model
from hyflex.primitives import clock
from hyflex.run.limits import Ending, Limits
from hyflex.run.plain_backend import are_equal
from hyflex.run.session import Session
from hyflex.validation import check_integer

_SLOTS = 4
_DEADLINES = (0.0, 3e-4)
_COPY_SHARE, _RESTART_SHARE, _ROUND_TRIP_SHARE = 0.15, 0.01, 0.02


def check_domain(
    domain: ProblemDomain, steps: int = 2000, seed: int = 0, bounds_check: bool = True
) -> None:
    """Walk at random over all heuristics, slots and settings, and raise at the first broken rule.

    Each cost must equal `evaluate`'s, no other slot may change, local search may never worsen, a
    solution must survive being taken out and put back, and the seed must replay the walk. The
    same holds late in a run, and when time runs out inside a heuristic.
    """
    steps, seed = check_integer("steps", steps, 1), check_integer("the seed", seed, 0)
    # A model's terms are checked as they are, and its search is ours.
    with jit.bounds_checked(bounds_check and not isinstance(domain, Model)):
        checked = _CheckedWalk(domain, seed, steps)
        first, second = list(checked.run()), _Walk(domain, seed, steps).run()
        checked.meet_deadlines()
    for (action, cost), (_, again) in zip(first, second, strict=True):
        if cost != again:
            raise ContractError(
                f"{type(domain).__name__} does not replay: {action} gave {cost}, and then {again} "
                "from the same seed. Draw all random numbers from rng, and keep no state elsewhere"
            )


class _Walk:
    """The walk itself. Its choices do not depend on the domain's answers."""

    def __init__(self, domain: ProblemDomain, seed: int, steps: int) -> None:
        self.domain = domain
        self.steps = steps
        self.session = Session(domain, Limits(steps=2**61), seed, is_search=False)
        # Progress goes from 0 to 1 over the walk, though no limit ends it.
        self.session.budget.placed["share_per_step"] = 1 / steps
        self.session.set_memory_size(_SLOTS)
        self.problem = self.session.problem
        self.random = np.random.default_rng(seed)
        self.history: list[tuple[str, float]] = []

    def run(self) -> list[tuple[str, float]]:
        for slot in range(_SLOTS):
            self.construct(slot)
        count = len(self.session.table)
        for step in range(self.steps):
            # Each heuristic gets its turn first, however short the walk.
            self.step(step if step < count else int(self.random.integers(count)))
        return self.history

    def step(self, number: int) -> None:
        source, destination, partner = self.random.integers(_SLOTS, size=3).tolist()
        self.vary_settings(number)
        before = self.problem.get_cost(source)
        cost = self.problem.apply_heuristic(number, source, destination, partner)
        heuristic = self.session.table[number]
        self.changed(destination, cost, f"heuristic {number} ({heuristic.name})")
        self.applied(heuristic, before, cost)
        if self.random.random() < _COPY_SHARE:
            self.problem.copy_solution(destination, partner)
            self.changed(partner, cost, "copy_solution")
        if self.random.random() < _RESTART_SHARE:
            self.construct(source)
        if self.random.random() < _ROUND_TRIP_SHARE:
            solution = self.session.get_solution(source)
            self.changed(partner, self.session.set_solution(partner, solution), "set_solution")

    def construct(self, slot: int) -> None:
        self.changed(slot, self.problem.initialise_solution(slot), "initialise_solution")

    def vary_settings(self, number: int) -> None:
        self.problem.intensity_of_mutation = self.draw(0.0, 1.0)
        self.problem.depth_of_search = self.draw(0.0, 1.0)
        for index, parameter in enumerate(self.problem.parameters_of(number)):
            self.problem.set_parameter(number, index, self.draw(parameter.low, parameter.high))

    def draw(self, low: float, high: float) -> float:
        """Return a value in the range, often at one of its ends."""
        return float(np.clip(low + (high - low) * self.random.uniform(-0.1, 1.1), low, high))

    def changed(self, slot: int, cost: float, action: str) -> None:
        self.history.append((f"{action} at step {self.problem.steps}", cost))

    def applied(self, heuristic: Heuristic, before: float, after: float) -> None:
        """Hear of a heuristic's effect."""


class _CheckedWalk(_Walk):
    def __init__(self, domain: ProblemDomain, seed: int, steps: int) -> None:
        super().__init__(domain, seed, steps)
        self.snapshots: dict[int, Any] = {}

    def run(self) -> list[tuple[str, float]]:
        super().run()
        best_cost, best = self.session.best()
        least = min(cost for _, cost in self.history)
        if not (_agree(best_cost, least) and _agree(self.domain.evaluate(best), least)):
            self.fail(f"was followed by a best solution that does not cost {least}")
        return self.history

    def meet_deadlines(self) -> None:
        """Let time run out inside each heuristic and the construction, at once and later."""
        for seconds in _DEADLINES:
            for number, heuristic in enumerate(self.session.table):
                self.vary_settings(number)
                before = self.problem.get_cost(0)
                self.set_deadline(seconds)
                cost = self.problem.apply_heuristic(number, 0, 1, 2)
                self.changed(1, cost, f"heuristic {number} ({heuristic.name}), at the deadline,")
                self.applied(heuristic, before, cost)
            self.set_deadline(seconds)
            self.changed(
                3, self.problem.initialise_solution(3), "initialise_solution, at the deadline,"
            )

    def set_deadline(self, seconds: float) -> None:
        budget = self.session.budget.placed
        budget["stop"] = Ending.NOT_YET
        budget["time_limit"] = budget["last_second"] = clock() - budget["started"] + seconds

    def changed(self, slot: int, cost: float, action: str) -> None:
        super().changed(slot, cost, action)
        true_cost = self.domain.evaluate(self.session.get_solution(slot))
        if not _agree(cost, true_cost):
            self.fail(f"reported the cost {cost}, but evaluate gives {true_cost}")
        if not _agree(cost, stored := self.session.exact_cost(slot)):
            self.fail(f"reported the cost {cost}, but the method cost gives {stored}")
        bound = self.domain.lower_bound
        if bound is not None and cost < bound and not _agree(cost, bound):
            self.fail(f"reached the cost {cost}, which is below lower_bound {bound}")
        for other, snapshot in self.snapshots.items():
            if other != slot and not are_equal(snapshot, self.session.snapshot(other)):
                self.fail(f"wrote to slot {slot}, but changed slot {other} too")
        self.snapshots[slot] = self.session.snapshot(slot)

    def applied(self, heuristic: Heuristic, before: float, after: float) -> None:
        if heuristic.type is HeuristicType.LOCAL_SEARCH and not _is_at_most(after, before):
            self.fail(f"is a local search, but raised the cost from {before} to {after}")

    def fail(self, fault: str) -> None:
        raise ContractError(f"{type(self.domain).__name__}: {self.history[-1][0]} {fault}")


def _agree(first: float, second: float) -> bool:
    """Whole costs must be equal. Others may differ by the rounding of incremental sums."""
    if float(first).is_integer() and float(second).is_integer():
        return first == second
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-9)


def _is_at_most(first: float, second: float) -> bool:
    return first <= second or _agree(first, second)
