"""The writes of a model's own heuristics. They are gathered, checked, and then made into a move."""

import enum
from collections.abc import Sequence

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.decisions import LIST_SHIFT, NOWHERE
from hyflex.models.search.ledger import Ledger
from hyflex.models.search.variables import Kind, Variables
from hyflex.primitives import call_native, call_python

# What a heuristic in Python costs at the least, in rough nanoseconds.
_PLAIN_WORK = 20_000


class Request(enum.IntEnum):
    """What a writable plan asks of the editor."""

    SET_CELL = 0
    SET_PLACE = 1
    CLEAR_LIST = 2
    APPEND = 3
    SETTLE = 4
    COST = 5


class Fault(enum.IntEnum):
    """What a heuristic can do wrong."""

    BAD_VALUE = 0
    BAD_ITEM = 1
    NOT_ONCE = 2


class Editor(Compiled):
    """Writes go straight into the memory, so that the heuristic can read them back.

    Attributes
    ----------
    calls
        For each heuristic, the address of its function and of its object; or 0 and a Python `id`.
    own_moves
        Those heuristics that need no second solution.
    written, before
        The variables that have been written since the last settling, and their values until then.
    moved, at_first
        The same for the whole call, so that it can be taken back.
    refuse
        The `id` of the Python function that raises the error for a `Fault`.
    """

    def __init__(self, ledger: Ledger, needs_partner: Sequence[bool]) -> None:
        self.ledger = ledger
        self.calls = np.zeros((len(needs_partner), 2), np.int64)
        self.own_moves = np.flatnonzero(np.logical_not(needs_partner))
        size = len(ledger.values) if len(needs_partner) else 0
        self.written, self.moved = IndexSet(size), IndexSet(size)
        self.before, self.at_first, self.after = (np.zeros(size, np.int64) for _ in range(3))
        self.lists = np.array([len(decision.lengths) for decision in ledger.decisions]).cumsum()
        self.edited_lists = IndexSet(self.lists[-1] if size else 0)
        self.lengths_before = np.zeros(self.lists[-1], np.int64)
        self.partner = np.zeros(size, np.int64)
        self.change = 0.0
        self.is_barred = False
        self.running = self.refuse = 0

    @compiled(inline=False)
    def run(self, number: int) -> float:
        """Run a heuristic, and return what it has added to the cost with penalties."""
        self.moved.clear()
        self.running, self.change, self.is_barred = number, 0.0, False
        if self.calls[number, 0]:
            call_native(self.calls[number, 0], self.calls[number, 1])
        else:
            call_python(self.calls[number, 1])
            self.ledger.work += _PLAIN_WORK
        self.settle()
        if self.is_barred:
            self.take_back()
            return 0.0
        return self.change

    def take_back(self) -> None:
        """Undo the last heuristic."""
        for variable in self.moved.members[: self.moved.count]:
            self.ledger.put_anywhere(variable, self.at_first[variable])
        self.ledger.settle()

    def serve(self, request: int, number: int, first: int, second: int) -> float:
        """Do what a writable plan asks, to the decision with a number."""
        decision = self.ledger.decisions[number]
        if request == Request.SET_CELL:
            if not 0 <= second < decision.options:
                self._fail(Fault.BAD_VALUE, number, second)
            self._write(decision, first, second)
        elif request == Request.CLEAR_LIST:
            self._clear(decision, first)
        elif request >= Request.SETTLE:
            self.settle()
            return self.ledger.cost() if request == Request.COST else 0.0
        elif not 0 <= second < decision.size:
            self._fail(Fault.BAD_ITEM, number, second)
        elif request == Request.SET_PLACE:
            self._write(
                decision, decision.item_at(0, first), decision.value(decision.item_at(0, first))
            )
            self._place(decision, 0, first, second)
        else:
            self._append(decision, first, second)
        return 0.0

    @compiled(inline=False)
    def _fail(self, fault: int, decision: int, value: int) -> None:
        call_python(self.refuse, self.running, fault, decision, value)

    def _write(self, decision: Variables, index: int, value: int) -> None:
        variable = decision.first + index
        if not self.written.contains(variable):
            self.written.add_absent(variable)
            self.before[variable] = decision.value(index)
        decision.values[index] = value

    def _place(self, items: Variables, number: int, place: int, item: int) -> None:
        items.rows[number, place] = item
        self._write(items, item, (number << LIST_SHIFT) + place)

    def _note_list(self, items: Variables, number: int) -> None:
        overall = self.lists[items.number] - len(items.lengths) + number
        if number >= 0 and not self.edited_lists.contains(overall):
            self.edited_lists.add_absent(overall)
            self.lengths_before[overall] = items.lengths[number]

    def _clear(self, items: Variables, number: int) -> None:
        self._note_list(items, number)
        for place in range(items.lengths[number]):
            item = items.item_at(number, place)
            self._write(
                items, item, NOWHERE if items.list_of(item) == number else items.value(item)
            )
        items.lengths[number] = 0

    def _append(self, items: Variables, number: int, item: int) -> None:
        if items.lengths[number] == items.size:
            self._fail(Fault.NOT_ONCE, items.number, item)
        self._note_list(items, items.list_of(item))
        self._place(items, number, items.lengths[number], item)
        items.lengths[number] += 1

    @compiled(inline=False)
    def settle(self) -> None:
        """Turn the writes into a committed move. One that breaks a pin is dropped."""
        ledger, written = self.ledger, self.written.members[: self.written.count]
        spoilt = self._spoilt_decision()
        for variable in written:
            self.after[variable] = ledger.values[variable]
        self.wipe()
        if spoilt >= 0:
            self._fail(Fault.NOT_ONCE, spoilt, 0)
        for variable in written:
            if not self.moved.contains(variable):
                self.moved.add_absent(variable)
                self.at_first[variable] = self.before[variable]
            ledger.put_anywhere(variable, self.after[variable])
        self.is_barred |= ledger.is_barred
        if ledger.evaluate():
            self.change += ledger.change()
            ledger.commit()

    @compiled(inline=False)
    def wipe(self) -> None:
        """Take the unsettled writes out of the memory."""
        for variable in self.written.members[: self.written.count]:
            decision, value = self.ledger.decision_of(variable), self.before[variable]
            decision.write(variable - decision.first, value, value)
        for overall in self.edited_lists.members[: self.edited_lists.count]:
            items, number = self._list_behind(overall)
            items.lengths[number] = self.lengths_before[overall]
        self.written.clear()
        self.edited_lists.clear()

    def _list_behind(self, overall: int) -> tuple[Variables, int]:
        number = 0
        while overall >= self.lists[number]:
            number += 1
        items = self.ledger.decisions[number]
        return items, overall - self.lists[number] + len(items.lengths)

    def _spoilt_decision(self) -> int:
        """Return -1 if each written item stands where its value says, and nowhere else."""
        for variable in self.written.members[: self.written.count]:
            items = self.ledger.decision_of(variable)
            item = variable - items.first
            if items.kind == Kind.ORDER and items.item_at(0, items.value(item)) != item:
                # It may have been written to two places, and the later one overwritten.
                items.values[item] = self._find(items, item)
            if (
                items.kind != Kind.CHOICES
                and items.value(item) == NOWHERE
                and not items.is_optional
            ):
                return items.number
        for overall in self.edited_lists.members[: self.edited_lists.count]:
            items, number = self._list_behind(overall)
            for place in range(items.lengths[number]):
                if items.value(items.item_at(number, place)) != (number << LIST_SHIFT) + place:
                    return items.number
        return -1

    def _find(self, items: Variables, item: int) -> int:
        for place in range(items.size):
            if items.item_at(0, place) == item:
                return place
        return NOWHERE
