"""The arrays that hold one state of a model, and the plans that read them."""

from typing import Any

import numpy as np

from hyflex.compiling import Unavailable
from hyflex.models.decisions import LIST_SHIFT, PLACE_MASK, Choices, Order
from hyflex.models.outline import DecisionOutline, Outline, TermOutline
from hyflex.models.views import ArrayView, ListsView, OrderView, in_python, plan_class

READING = (ArrayView, OrderView, ListsView)


class Memory:
    """The variables, the lists that they put items in, and the groups as integers and as floats."""

    def __init__(self, outline: Outline) -> None:
        self.outline = outline
        self.values = np.zeros(outline.variable_count, np.int64)
        self.wholes = np.zeros(outline.group_count, np.int64)
        self.reals = np.zeros(outline.group_count)
        self.rows: dict[str, np.ndarray] = {}
        self.lengths: dict[str, np.ndarray] = {}
        for each in outline.decisions:
            lists = 0 if isinstance(each.decision, Choices) else each.decision.lists.size
            self.rows[each.name] = np.zeros((lists, each.decision.size), np.int64)
            self.lengths[each.name] = np.zeros(lists, np.int64)
        # Which totals and derived values are integers, once that is known.
        self.is_whole: dict[str, bool] = {}

    def fill(self, values: np.ndarray) -> None:
        """Take on the variables' values."""
        self.values[:] = values
        for each in self.outline.decisions:
            if len(lengths := self.lengths[each.name]):
                items = np.flatnonzero(values[each.span] >= 0)
                positions = values[each.span][items]
                self.rows[each.name][positions >> LIST_SHIFT, positions & PLACE_MASK] = items
                lengths[:] = np.bincount(positions >> LIST_SHIFT, minlength=len(lengths))

    def groups_of(self, term: TermOutline) -> np.ndarray:
        """Return the sums of a total, or derived values."""
        numbers = self.wholes if self.is_whole[term.name] else self.reals
        return numbers[term.groups].reshape(term.group_shape or 1)

    def plan(self, reads: Any, readable: list[TermOutline], *, is_plain: bool) -> Any:
        """Return a plan with all decisions, and with some of the totals and derived values."""
        classes = tuple(map(in_python, READING)) if is_plain else READING
        views = {each.name: self.view(each, reads, classes) for each in self.outline.decisions}
        return self.completed(views, reads, readable, classes[0])

    def completed(
        self, views: dict[str, Any], reads: Any, readable: list[TermOutline], cls: type
    ) -> Any:
        """Return a plan of these views, and of views of the class `cls` on some groups."""
        numbers = []
        for term in self.outline.terms:
            if any(term is each for each in readable):
                view = cls(self.groups_of(term), term.watches, reads)
                views[term.name if term.group_axes else f"{term.name} view"] = view
                numbers += [] if term.group_axes else [term.name]
            elif term.term.is_read and not hasattr(cls, "__array__"):
                reason = "is not known here; totals and derived values read only earlier ones"
                views[term.name] = Unavailable(reason)
        return plan_class(tuple(numbers))(views)

    def view(self, each: DecisionOutline, reads: Any, classes: tuple[type, ...]) -> Any:
        """Return a decision's view. `classes` are for choices, an order and lists."""
        values, rows = self.values[each.span], self.rows[each.name]
        if isinstance(each.decision, Choices):
            return classes[0](values.reshape(each.decision.shape), each.watches, reads)
        if isinstance(each.decision, Order):
            return classes[1](rows[0], values, each.watches, reads)
        return classes[2](rows, self.lengths[each.name], values, each.watches, reads)
