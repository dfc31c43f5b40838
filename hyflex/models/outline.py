"""The numbering of a model's parts.

A *variable* is a cell or an item of a decision. A *case* is a term at one set of indices, and a
*group* is one sum of a total, or one derived value. A *watch* is anything that a case can read: a
variable, a group, a row, a list, a place, or a whole array. The variables are the first watches.
"""

import enum
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from hyflex.errors import InputError
from hyflex.files import check_memory
from hyflex.models.axes import Axis, subscript
from hyflex.models.decisions import MOST_VARIABLES, Choices, Decision, Order
from hyflex.models.terms import Term
from hyflex.validation import suggest

# A reader's entry holds its term above this many bits of its case.
CASE_BITS = 25
MOST_CASES = 30_000_000
MOST_TERMS = 127
_BYTES_EACH = 160


class Watched(enum.IntEnum):
    """What a watch stands for. With it go a first number and a count."""

    VARIABLES = 0
    GROUPS = 1
    LIST = 2  # of the decision `first`, the list `count`
    PLACE = 3  # of the decision `first`, the place `count`


@dataclass(frozen=True)
class Watches:
    """The first watch of an array's cells and of its rows, and that of the whole."""

    cells: int
    rows: int
    whole: int


@dataclass(frozen=True)
class DecisionOutline:
    """A decision. The rows of an order are its places."""

    name: str
    decision: Any
    watches: Watches

    @property
    def span(self) -> slice:
        """Its variables."""
        return slice(self.watches.cells, self.watches.cells + self.decision.size)


@dataclass(frozen=True)
class TermOutline:
    """A term, with its cases and its groups."""

    name: str
    term: Term
    axes: tuple[Axis, ...]
    group_axes: tuple[Axis, ...]
    cases: slice
    groups: slice
    watches: Watches

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(axis.size for axis in self.axes)

    @property
    def group_shape(self) -> tuple[int, ...]:
        return tuple(axis.size for axis in self.group_axes)

    def case_name(self, case: int) -> str:
        """Return a case, counted from the term's first, as in "overload[van 3]"."""
        return self.name + subscript(self.axes, case)


class Outline:
    """A model as it stands now. Totals and derived values come before the other terms."""

    def __init__(self, model: Any) -> None:
        self.name = type(model).__name__
        decisions = declared_decisions(model)
        self.variable_count = self.watch_count = sum(each.size for each in decisions.values())
        self.case_count = self.group_count = 0
        self.decisions: list[DecisionOutline] = []
        first = 0
        for name, decision in decisions.items():
            has_rows = not isinstance(decision, Choices) or len(decision.shape) > 1
            watches = self._add_watches(first, len(decision) * has_rows)
            self.decisions.append(DecisionOutline(name, decision, watches))
            first += decision.size
        declared = sorted(model._terms.items(), key=lambda pair: not pair[1].is_read)
        self.terms = [self._add_term(model, name, term) for name, term in declared]
        self._check()

    def _add_watches(self, cells: int, rows: int) -> Watches:
        self.watch_count += rows + 1
        return Watches(cells, self.watch_count - rows - 1, self.watch_count - 1)

    def _add_term(self, model: Any, name: str, term: Term) -> TermOutline:
        axes = tuple(_axis(model, name, term, "over", each) for each in term.over)
        group_axes = tuple(_axis(model, name, term, "groups", each) for each in term.groups)
        cases = slice(self.case_count, self.case_count + math.prod(axis.size for axis in axes))
        count = math.prod(axis.size for axis in group_axes) * term.is_read
        groups = slice(self.group_count, self.group_count + count)
        self.case_count, self.group_count = cases.stop, groups.stop
        self.watch_count += count
        rows = group_axes[0].size if len(group_axes) > 1 else 0
        watches = self._add_watches(self.watch_count - count, rows)
        return TermOutline(name, term, axes, group_axes, cases, groups, watches)

    def _check(self) -> None:
        if all(each.term.is_read for each in self.terms):
            raise InputError(
                f"{self.name} needs a method marked @hyflex.hard, minimise or maximise"
            )
        for each in self.terms:
            if each.term.is_read and any(each.name == other.name for other in self.decisions):
                raise InputError(f"{self.name}.{each.name} is a decision too\n  {each.term.place}")
        for what, count, limit in (
            ("terms", len(self.terms), MOST_TERMS),
            ("cases of all its terms", self.case_count, MOST_CASES),
            ("groups of all its totals", self.group_count, MOST_CASES),
            ("cells and items", self.variable_count, MOST_VARIABLES),
        ):
            if count > limit:
                raise InputError(f"{self.name} has {count:,} {what}; the limit is {limit:,}")
        check_memory(self.name, "the model", _BYTES_EACH * (self.case_count + self.watch_count))

    def first_values(self) -> np.ndarray:
        """Return some values for all variables that keep the rules of their decisions."""
        return np.concatenate([each.decision.first_values() for each in self.decisions])

    def meanings(self) -> np.ndarray:
        """Return a row for each watch: its `Watched`, a first number and a count."""
        table = np.zeros((self.watch_count, 3), np.int32)
        for number, each in enumerate(self.decisions):
            _describe(table, each.watches, Watched.VARIABLES, each.span)
            if not isinstance(each.decision, Choices):
                rows = table[each.watches.rows : each.watches.whole]
                kind = Watched.PLACE if isinstance(each.decision, Order) else Watched.LIST
                rows[:, 0], rows[:, 1], rows[:, 2] = kind, number, np.arange(len(rows))
        for term in self.terms:
            _describe(table, term.watches, Watched.GROUPS, term.groups)
        return table


def declared_decisions(model: Any) -> dict[str, Decision]:
    """Return a model's decisions by name."""
    found = {name: value for name, value in vars(model).items() if isinstance(value, Decision)}
    if not found:
        kinds = "hyflex.Choices, Order or Lists"
        raise InputError(f"{type(model).__name__} decides nothing; give it an attribute of {kinds}")
    if len(set(map(id, found.values()))) < len(found):
        raise InputError(f"{type(model).__name__} has one decision under two names; make two")
    return found


def _describe(table: np.ndarray, watches: Watches, kind: Watched, span: slice) -> None:
    size, rows = span.stop - span.start, watches.whole - watches.rows
    for first, count in ((watches.cells, size), (watches.rows, rows), (watches.whole, 1)):
        part, width = table[first : first + count], size // max(count, 1)
        part[:, 0], part[:, 1], part[:, 2] = kind, span.start + width * np.arange(count), width


def _axis(model: Any, name: str, term: Term, what: str, attribute: str) -> Axis:
    subject = f"{what} of {type(model).__name__}.{name}"
    try:
        if not hasattr(model, attribute):
            hint = suggest(attribute, vars(model))
            raise InputError(f"{subject} names {attribute!r}, which is no attribute{hint}")
        return Axis.along(f"{attribute}, the {subject},", getattr(model, attribute))
    except InputError as error:
        raise InputError(f"{error}\n  {term.place}") from None
