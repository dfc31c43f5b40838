"""A model's own heuristics: the plan that they write to, and the objects that call them."""

from typing import Any, NoReturn

import numpy as np

from hyflex.compiling import Compiled, Unavailable
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, HeuristicType
from hyflex.models.binding import Binding
from hyflex.models.memory import READING, Memory
from hyflex.models.outline import Outline
from hyflex.models.search.editor import Fault, Request
from hyflex.models.views import ArrayView, ListsView, OrderView, checked, in_python, plan_class
from hyflex.primitives import call_native


class Line(Compiled):
    """The way from a writable plan to the editor. It goes by address, to keep compiling short."""

    def __init__(self) -> None:
        self.function = self.editor = 0
        self.elements = 0

    def ask(self, request: int, decision: int, first: int, second: int) -> float:
        """Make a request."""
        return call_native(self.function, self.editor, request, decision, first, second)

    def note(self, watch: int) -> None:
        """A heuristic's reads concern nobody."""

    def cost(self) -> float:
        """Return the cost with all that has been written."""
        return self.ask(Request.COST, 0, 0, 0)


class PlainLine(Line):
    """The same for heuristics in Python. The backend sets `ask`."""


class WritableChoices(ArrayView):
    """`plan.x[i] = value`, and the same for a row, a slice or a selection."""

    number = 0
    request = int(Request.SET_CELL)

    def _assign(self, indices: Any, value: int) -> None:
        self.reads.ask(self.request, self.number, self._cell(indices), int(value))

    def _assign_cells(self, numbers: np.ndarray, given: Any) -> None:
        # A copy, as what is given may be a view of the very cells.
        values = np.empty(numbers.shape, np.int64)
        values[:] = given
        for cell, value in zip(numbers.flat, values.flat):  # noqa: B905
            self.reads.ask(self.request, self.number, int(cell), value)


class WritableOrder(WritableChoices, OrderView):
    """`plan.x[place] = item`. In the end, each item must be there once."""

    request = int(Request.SET_PLACE)


class WritableLists(ListsView):
    """`plan.x[list] = items`, and `plan.x.move(item, list, place)`."""

    number = 0

    def _row(self, index: int) -> np.ndarray:
        # A copy, so that one list can be assigned to another while that is kept aside.
        index = checked(index, len(self.lengths))
        return self.values[index][: self.lengths[index]].copy()

    def _assign(self, indices: Any, items: Any) -> None:
        if len(indices) != 1:
            raise InputError("a heuristic assigns a whole list, or calls move(item, list, place)")
        index = checked(indices[0], len(self.lengths))
        self.reads.ask(Request.CLEAR_LIST, self.number, index, 0)
        for item in items:
            self.reads.ask(Request.APPEND, self.number, index, int(item))

    def move(self, item: int, to: int, place: int = -1) -> None:
        """Move an item to a place of the list `to`, by default its end. -1 is no list."""
        home = self.list_of(item)
        if home >= 0:
            self._rewrite(home, item, -1)
        if to >= 0:
            length = self.lengths[checked(to, len(self.lengths))]
            self._rewrite(to, item, checked(place, length + 1))

    def _rewrite(self, index: int, item: int, place: int) -> None:
        """Write a list again with an item at a place, or at -1 without it."""
        row = self._row(index)
        self.reads.ask(Request.CLEAR_LIST, self.number, index, 0)
        for at in range(len(row) + 1):
            if at == place:
                self.reads.ask(Request.APPEND, self.number, index, item)
            if at < len(row) and row[at] != item:
                self.reads.ask(Request.APPEND, self.number, index, int(row[at]))


class SettlingView(ArrayView):
    """A total or derived values, which are brought up to date before each read."""

    def _before_reading(self, watch: int) -> None:
        self.reads.ask(Request.SETTLE, 0, 0, 0)


_FAULTS = {
    Fault.BAD_VALUE: "has given a cell of {name} the value {value}, which is not among its choices",
    Fault.BAD_ITEM: "has put the item {value} in {name}, which has no such item",
    Fault.NOT_ONCE: "has left an item twice in {name}, or has lost one",
}


def refuse(outline: Outline, heuristics: list[Heuristic], *numbers: int) -> NoReturn:
    """Raise the error for a heuristic's number, a `Fault`, a decision's number and a value."""
    number, fault, decision, value = numbers
    code = heuristics[number].function.__code__
    wording = _FAULTS[Fault(fault)].format(name=outline.decisions[decision].name, value=value)
    raise InputError(
        f"the heuristic {outline.name}.{heuristics[number].name} {wording}\n"
        f'  File "{code.co_filename}", line {code.co_firstlineno}'
    )


def writable_plan(binding: Binding, line: Line) -> Any:
    """Return the plan that a model's own heuristics get."""
    classes: tuple[type, ...] = (WritableChoices, WritableOrder, WritableLists, SettlingView)
    classes = tuple(map(in_python, classes)) if binding.model.plain else classes
    views = {"_editor": line}
    for number, each in enumerate(binding.outline.decisions):
        views[each.name] = view = binding.memory.view(each, line, classes)
        view.number = number
    return binding.memory.completed(views, line, binding.readable_by(None), classes[-1])


def partner_plan(memory: Memory, line: Line, *, is_plain: bool) -> Any:
    """Return the second parent of a crossover, which has the decisions only."""
    classes = tuple(map(in_python, READING)) if is_plain else READING
    views = {each.name: memory.view(each, line, classes) for each in memory.outline.decisions}
    reason = Unavailable("is not known for a partner, which has only the decisions")
    absent = {
        term.name: reason for term in memory.outline.terms if term.term.is_read and not is_plain
    }
    return plan_class(())(views | absent)


class Call(Compiled):
    """One of a model's own heuristics, with all that it is given."""

    def __init__(self, heuristic: Heuristic, model: Any, plan: Any, rng: Any, partner: Any) -> None:
        self.function = heuristic.function
        self.model, self.plan, self.rng = model, plan, rng
        self.parameters = tuple(float(entry.default) for entry in heuristic.parameters)
        if heuristic.type is HeuristicType.CROSSOVER:
            self.partner = partner

    def call_own(self) -> float:
        """Run the heuristic. Whatever it returns, the cost follows from the plan."""
        self.function(self.model, self.plan, self.rng, *self.parameters)
        return 0.0


class CrossoverCall(Call):
    """A heuristic that reads a second solution."""

    def call_own(self) -> float:
        self.function(self.model, self.plan, self.partner, self.rng, *self.parameters)
        return 0.0
