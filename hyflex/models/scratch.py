"""Evaluating a solution from scratch: every case once, with nothing of the incremental code."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from hyflex import jit
from hyflex.errors import InputError
from hyflex.models.answer import Answer
from hyflex.models.binding import Binding
from hyflex.models.costs import cost_of
from hyflex.models.outline import Outline, TermOutline
from hyflex.models.terms import Role
from hyflex.validation import suggest


def values_of(outline: Outline, solution: Any) -> np.ndarray:
    """Check a result's solution, or a dict of the decisions by name, and return the variables."""
    names = [each.name for each in outline.decisions]
    given = vars(solution) if isinstance(solution, Answer) else solution
    if not isinstance(given, Mapping):
        wanted = f"a result's solution, or a dict with the keys {', '.join(names)}"
        raise InputError(
            f"a solution of {outline.name} is {wanted}, not a {type(solution).__name__}"
        )
    known = [*names, *(term.name for term in outline.terms if term.term.is_read)]
    for name in given.keys() - set(known) if given is solution else ():
        raise InputError(f"{outline.name} has no decision {name!r}{suggest(name, names)}")
    for name in set(names) - given.keys():
        raise InputError(f"the solution lacks the decision {name}")
    return np.concatenate(
        [each.decision.encode(each.name, given[each.name]) for each in outline.decisions]
    )


class Evaluation:
    """The amount of every case. `faults` are the broken pins and the forbidden values."""

    def __init__(self, model: Any, solution: Any) -> None:
        self.binding = Binding(model, jit.Layout(), private=False)
        self.outline, self.memory = self.binding.outline, self.binding.memory
        is_encoded = isinstance(solution, Encoded)
        self.memory.fill(solution.values if is_encoded else values_of(self.outline, solution))
        self.faults = [
            fault
            for each in self.outline.decisions
            for fault in each.decision.faults(each.name, self.memory.values[each.span])
        ]
        self.binding.bench.queue[:-1] = np.arange(self.outline.case_count)
        self.program = self.binding.program()
        self.amounts: dict[str, np.ndarray] = {}
        for number, term in enumerate(self.outline.terms):
            self.amounts[term.name] = self._evaluate(number, term)

    def _evaluate(self, number: int, term: TermOutline) -> np.ndarray:
        bench = self.binding.bench
        self.binding.run_from_python(self.program, number)
        amounts = bench.amounts[term.cases]
        if term.term.is_read:
            groups = bench.groups[term.cases] - term.groups.start
            sums = _sums(
                groups[groups >= 0], amounts[groups >= 0], term.groups.stop - term.groups.start
            )
            self.memory.reals[term.groups] = sums
            self.memory.wholes[term.groups] = sums if self.memory.is_whole[term.name] else 0
        return amounts

    def terms_of(self, *roles: Role) -> list[TermOutline]:
        """Return the terms of some roles."""
        return [term for term in self.outline.terms if term.term.role in roles]

    def sum_of(self, term: TermOutline) -> float:
        """Return a term's unweighted sum."""
        return math.fsum(self.amounts[term.name].tolist())

    def cost(self) -> float:
        """Return the solution's cost."""
        soft, violation = 0.0, float(len(self.faults))
        for term in self.terms_of(Role.SOFT):
            soft += term.term.weight * self.sum_of(term)
        for term in self.terms_of(Role.HARD):
            violation += self.sum_of(term)
        return cost_of(soft, violation)

    def sentences(self, role: Role, wording: str) -> list[str]:
        """Return a sentence for each case of a role whose amount is not 0."""
        return [
            wording.format(term.case_name(case), f"{self.amounts[term.name][case]:.10g}")
            for term in self.terms_of(role)
            for case in np.flatnonzero(self.amounts[term.name]).tolist()
        ]

    def answer(self) -> Answer:
        """Return the solution as users get it."""
        decisions = {
            each.name: (each.decision, self.memory.values[each.span])
            for each in self.outline.decisions
        }
        groups = {
            term.name: (term.group_axes, self._groups_of(term))
            for term in self.terms_of(Role.TOTAL, Role.DERIVED)
        }
        return Answer(decisions, groups)

    def _groups_of(self, term: TermOutline) -> np.ndarray:
        groups = self.memory.groups_of(term).reshape(term.group_shape)
        is_whole = self.binding.model.plain and np.all((groups % 1 == 0) & (abs(groups) < 2**53))
        return groups.astype(np.int64) if is_whole else groups.copy()


class Encoded:
    """The variables of a solution that needs no checks."""

    def __init__(self, values: np.ndarray) -> None:
        self.values = values


def _sums(groups: np.ndarray, amounts: np.ndarray, count: int) -> np.ndarray:
    """Return each group's true sum, rounded once."""
    sums = np.bincount(groups, amounts, count).astype(float)
    if np.any(amounts % 1) or np.abs(amounts).sum() > 2**53:
        order = np.argsort(groups)
        starts = np.searchsorted(groups[order], np.arange(count + 1))
        ordered = amounts[order].tolist()
        for group in np.flatnonzero(np.diff(starts) > 2):
            sums[group] = math.fsum(ordered[starts[group] : starts[group + 1]])
    return sums
