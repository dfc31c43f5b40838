"""All of a model's decisions as one table, for a spreadsheet, and back."""

from typing import TYPE_CHECKING, Any

import numpy as np

from hyflex.errors import InputError
from hyflex.files.frames import is_frame
from hyflex.models.axes import Axis, label_text
from hyflex.models.decisions import LIST_SHIFT, PLACE_MASK, Choices, Lists
from hyflex.models.outline import Outline
from hyflex.validation import check_integer

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ["decision", "index", "value", "place"]


def to_table(outline: Outline, values: np.ndarray) -> "pd.DataFrame":
    """Return a row for each cell with its value, and for each item with its list and its place."""
    import pandas as pd

    rows: list[tuple[Any, ...]] = []
    for each in outline.decisions:
        decision, own = each.decision, values[each.span].tolist()
        if isinstance(decision, Choices):
            labels = zip(
                _cell_axis(decision).all_labels(), map(decision.options.label, own), strict=True
            )
            rows += [(each.name, cell, value, "") for cell, value in labels]
            continue
        for item in np.argsort(own):
            if own[item] >= 0:
                home = (
                    decision.lists.label(own[item] >> LIST_SHIFT)
                    if isinstance(decision, Lists)
                    else ""
                )
                rows.append((each.name, decision.items.label(item), home, own[item] & PLACE_MASK))
    return pd.DataFrame(rows, columns=COLUMNS)


def from_table(outline: Outline, frame: "pd.DataFrame") -> dict[str, Any]:
    """Return the decisions that a table from `to_table` shows."""
    if not is_frame(frame) or frame.ndim != 2:
        raise InputError(f"expected a DataFrame as to_frame gives, not a {type(frame).__name__}")
    for column in COLUMNS:
        if (count := list(frame.columns).count(column)) > 1:
            raise InputError(f"the table has {count} columns named {column}")
    for column in [each for each in COLUMNS if each not in frame.columns]:
        raise InputError(f"the table lacks the column {column} (it needs {', '.join(COLUMNS)})")
    rows: dict[str, list[Any]] = {each.name: [] for each in outline.decisions}
    for name, *row in frame[COLUMNS].itertuples(index=False):
        if name not in rows:
            raise InputError(f"{outline.name} has no decision {name!r}")
        rows[name].append(row)
    return {
        each.name: (_choices if isinstance(each.decision, Choices) else _lists)(
            each.name, each.decision, rows[each.name]
        )
        for each in outline.decisions
    }


def _cell_axis(decision: Choices) -> Axis:
    if len(decision.axes) == 1:
        return decision.axis
    cells = np.ndindex(decision.shape)
    labels = [
        " / ".join(
            label_text(axis.label(index)) for axis, index in zip(decision.axes, cell, strict=True)
        )
        for cell in cells
    ]
    return Axis(decision.size, labels)


def _choices(name: str, decision: Choices, rows: list[Any]) -> np.ndarray:
    axis, values = _cell_axis(decision), np.full(decision.size, -1)
    for label, value, _ in rows:
        cell = axis.index_of_label(f"a cell of {name}", label)
        if values[cell] >= 0:
            raise InputError(f"the table has {name}[{label}] twice")
        values[cell] = decision.options.index_of_label(f"the value of {name}[{label}]", value)
    for cell in np.flatnonzero(values < 0)[:1]:
        raise InputError(f"the table lacks {name}[{axis.label(cell)}]")
    return values.reshape(decision.shape)


def _lists(name: str, decision: Any, rows: list[Any]) -> Any:
    placed: list[list[tuple[int, int]]] = [[] for _ in range(decision.lists.size)]
    for label, home, place in rows:
        number = (
            decision.lists.index_of_label(f"a list of {name}", home)
            if isinstance(decision, Lists)
            else 0
        )
        place = int(place) if isinstance(place, str) and place.isdigit() else place
        item = decision.items.index_of_label(f"an item of {name}", label)
        placed[number].append((check_integer(f"the place of {label}", place, 0), item))
    lists = [[item for _, item in sorted(row)] for row in placed]
    return lists if isinstance(decision, Lists) else lists[0]
