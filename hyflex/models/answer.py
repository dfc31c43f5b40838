"""A model's solution as users get it, and its tables."""

import copy
from typing import TYPE_CHECKING, Any

import numpy as np

from hyflex.errors import InputError
from hyflex.models.axes import Axis
from hyflex.models.decisions import Choices, Decision, Order
from hyflex.validation import suggest

if TYPE_CHECKING:
    import pandas as pd


class Answer:
    """The decisions, totals and derived values as attributes. `to_frame` shows one with labels."""

    def __init__(
        self,
        decisions: dict[str, tuple[Decision, np.ndarray]],
        groups: dict[str, tuple[tuple[Axis, ...], np.ndarray]],
    ) -> None:
        self._decisions = {name: _labels_of(decision) for name, (decision, _) in decisions.items()}
        self._axes = {name: axes for name, (axes, _) in groups.items()}
        for name, (decision, values) in decisions.items():
            setattr(self, name, decision.decode(values))
        for name, (axes, numbers) in groups.items():
            setattr(self, name, numbers if axes else numbers.item())

    def __repr__(self) -> str:
        parts = (f"{name}={getattr(self, name)!r}" for name in (*self._decisions, *self._axes))
        return f"Answer({', '.join(parts)})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Answer) and self._as_lists() == other._as_lists()

    __hash__ = None  # type: ignore[assignment]

    def _as_lists(self) -> dict[str, Any]:
        return {
            name: [np.asarray(row).tolist() for row in getattr(self, name)]
            for name in self._decisions
        }

    def to_frame(self, name: str) -> "pd.DataFrame":
        """Return a decision, a total or derived values as a table, with the model's labels.

        An array has a row for each index of its first axis, and a column for each of its last. An
        order has a row for each place, and lists have one for each item that is in a list.
        """
        if name in self._axes:
            return _grid(name, self._axes[name], np.asarray(getattr(self, name)))
        if name not in self._decisions:
            known = [*self._decisions, *self._axes]
            raise InputError(
                f"there is no {name!r}{suggest(name, known)} (there are: {', '.join(known)})"
            )
        decision, value = self._decisions[name], getattr(self, name)
        if isinstance(decision, Choices):
            return _grid(name, decision.axes, _labelled(decision.options, value))
        rows = [value] if isinstance(decision, Order) else value
        frame = _listing(decision, rows)
        return frame.drop(columns="list") if isinstance(decision, Order) else frame


def _labels_of(decision: Any) -> Any:
    """Return a decision without its large arrays, which an answer need not carry about."""
    light = copy.copy(decision)
    for name in ("near", "neighbours", "allowed", "pins", "_pinned_places"):
        vars(light).pop(name, None)
    return light


def _labelled(axis: Axis, indices: np.ndarray) -> np.ndarray:
    if axis.labels is None:
        return indices
    return np.fromiter(axis.labels, object, axis.size)[indices]


def _grid(name: str, axes: tuple[Axis, ...], cells: np.ndarray) -> "pd.DataFrame":
    import pandas as pd

    indices = [pd.Index(axis.all_labels(), name=axis.name, tupleize_cols=False) for axis in axes]
    if len(axes) < 2:
        return pd.DataFrame({name: cells.reshape(-1)}, *indices).infer_objects()
    rows = indices[0] if len(axes) == 2 else pd.MultiIndex.from_product(indices[:-1])
    return pd.DataFrame(cells.reshape(len(rows), -1), rows, indices[-1]).infer_objects()


def _listing(decision: Any, rows: list[np.ndarray]) -> "pd.DataFrame":
    import pandas as pd

    numbers = np.repeat(np.arange(len(rows)), [len(row) for row in rows])
    columns = {
        "list": _labelled(decision.lists, numbers),
        "place": np.concatenate([np.arange(len(row)) for row in rows]),
        "item": _labelled(decision.items, np.concatenate(rows)),
    }
    return pd.DataFrame(columns).infer_objects()
