"""One decision, as the search sees it."""

import enum

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.kit.index_set import IndexSet
from hyflex.models.decisions import LIST_SHIFT, NOWHERE, PLACE_MASK, Choices, Order
from hyflex.models.memory import Memory
from hyflex.rng import Rng

NO_PIN = -2
# A variable stays lively until there have been this many moves for each variable.
_LIVELY_SWEEPS = 200


class Kind(enum.IntEnum):
    """The class of a decision."""

    CHOICES = 0
    ORDER = 1
    LISTS = 2


def kind_of(decision: object) -> Kind:
    """Return a decision's kind."""
    if isinstance(decision, Choices):
        return Kind.CHOICES
    return Kind.ORDER if isinstance(decision, Order) else Kind.LISTS


class Variables(Compiled):
    """A decision's variables, which are counted from 0 here. All kinds have the same attributes.

    Attributes
    ----------
    options
        How many values a cell has, or how many lists there are.
    width, depth
        The cells in a row, and those that share their first two indices.
    link
        The number of another decision of choices with the same cells, or this one's own.
    previous, lively
        Each variable's last value but one, and the variables that have changed of late.
    """

    def __init__(self, number: int, memory: Memory) -> None:
        outline = memory.outline.decisions[number]
        decision, watches = outline.decision, outline.watches
        self.number, self.kind, self.size = number, kind_of(decision), decision.size
        self.first, self.first_row, self.whole = watches.cells, watches.rows, watches.whole
        self.values = memory.values[outline.span]
        self.rows, self.lengths = memory.rows[outline.name], memory.lengths[outline.name]
        is_choices = self.kind is Kind.CHOICES
        self.options = decision.options.size if is_choices else decision.lists.size
        self.has_rows = watches.rows < watches.whole
        self.width = self.size // len(decision) if is_choices and self.has_rows else self.size
        self.depth = self.width // decision.shape[1] if is_choices and self.has_rows else 1
        self.is_optional = getattr(decision, "optional", False)
        self.link = _linked(number, memory)
        self._restrict(decision)
        near = getattr(decision, "near", None)
        self.near = _read_only(np.zeros((0, 0), np.float32) if near is None else near)
        self.neighbours = _read_only(
            np.zeros((0, 0), np.int32) if is_choices else decision.neighbours
        )
        self.previous = self.values.copy()
        self.changed_at = np.zeros(self.size, np.int64)
        self.lively = IndexSet(self.size)
        self.cursor = 0

    def _restrict(self, decision: Choices) -> None:
        allowed = getattr(decision, "allowed", None)
        self.allowed = _read_only(np.zeros((0, 0), bool) if allowed is None else allowed)
        self.pins = np.full(self.size, NO_PIN)
        self.pins[list(decision.pins)] = list(decision.pins.values())
        self.is_restricted = bool(decision.pins) or allowed is not None
        counts = np.full(self.size, self.options) if allowed is None else allowed.sum(axis=1)
        # Where a cell's allowed values start in `choices`.
        self.starts = np.concatenate(([0], np.cumsum(counts[: len(self.allowed)])))
        self.choices = np.nonzero(self.allowed)[1].astype(np.int32)
        is_free = (self.pins == NO_PIN) & ((counts > 1) | (self.kind is not Kind.CHOICES))
        self.free: np.ndarray = np.flatnonzero(
            is_free | ((self.kind is Kind.LISTS) & (self.pins != NOWHERE))
        )

    @compiled(inline=True)
    def value(self, index: int) -> int:
        """Return a variable's value."""
        return self.values[np.uint64(index)]

    @compiled(inline=True)
    def list_of(self, item: int) -> int:
        """Return an item's list, or -1."""
        return self.value(item) >> LIST_SHIFT

    @compiled(inline=True)
    def place_of(self, item: int) -> int:
        """Return an item's place in its list."""
        return self.value(item) & PLACE_MASK

    @compiled(inline=True)
    def item_at(self, number: int, place: int) -> int:
        """Return the item at a place of a list."""
        return self.rows[np.uint64(number), np.uint64(place)]

    def allows(self, index: int, value: int) -> bool:
        """Tell whether a value keeps the pins and is allowed."""
        if self.pins[index] != NO_PIN:
            return self.pins[index] == (value >> LIST_SHIFT if self.kind == Kind.LISTS else value)
        return len(self.allowed) == 0 or self.allowed[index, value]

    @compiled(inline=True)
    def write(self, index: int, old: int, new: int) -> None:
        """Change a variable. The lists are right once all the items of a move have been written."""
        self.values[np.uint64(index)] = new
        if self.kind == Kind.CHOICES:
            return
        source, destination = old >> LIST_SHIFT, new >> LIST_SHIFT
        if destination >= 0:
            self.rows[np.uint64(destination), np.uint64(new & PLACE_MASK)] = index
        if source != destination:
            if source >= 0:
                self.lengths[np.uint64(source)] -= 1
            if destination >= 0:
                self.lengths[np.uint64(destination)] += 1

    @compiled(inline=True)
    def next_free(self) -> int:
        """Return the free variables in turn, which spares the cache and misses none."""
        self.cursor = self.cursor + 1 if self.cursor + 1 < len(self.free) else 0
        return self.free[np.uint64(self.cursor)]

    @compiled(inline=True)
    def draw_free(self, rng: Rng) -> int:
        """Return a random free variable."""
        return self.free[np.uint64(rng.integers(len(self.free)))]

    def draw_lively(self, now: int, rng: Rng) -> int:
        """Return a variable that has changed of late. Late in a search, few others can change."""
        if self.lively.count == 0:
            return self.draw_free(rng)
        index = int(self.lively.draw(rng))
        if now - self.changed_at[index] > _LIVELY_SWEEPS * self.size:
            self.lively.remove_present(index)
        return index

    def note_change(self, index: int, old: int, now: int) -> None:
        """Remember that a variable has left a value for good."""
        self.previous[index], self.changed_at[index] = old, now
        if self.kind == Kind.CHOICES:
            self.lively.add(index)

    @compiled(inline=True)
    def other_value(self, index: int, rng: Rng) -> int:
        """Return an allowed value for a cell, other than its own if there is one."""
        value = self.value(index)
        if len(self.allowed) == 0:
            if self.options <= 2:
                return self.options - 1 - value
            other = rng.integers(self.options - 1)
            return other + (other >= value)
        start, last = self.starts[index], self.starts[index + 1] - 1
        other = self.choices[start + rng.integers(max(1, last - start))]
        return int(self.choices[last] if other == value else other)


def _linked(number: int, memory: Memory) -> int:
    """Return the next decision, round the ring, that chooses for the same cells."""
    decisions = [each.decision for each in memory.outline.decisions]
    shapes = [getattr(decision, "shape", None) for decision in decisions]
    ring = [*range(number + 1, len(shapes)), *range(number)]
    return next(
        (other for other in ring if shapes[other] and shapes[other] == shapes[number]), number
    )


def _read_only(array: np.ndarray) -> np.ndarray:
    view = np.ascontiguousarray(array).view()
    view.flags.writeable = False
    return view
