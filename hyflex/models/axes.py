"""Counts, and the labels that may stand in for them."""

import functools
from numbers import Integral, Real
from typing import Any

import numpy as np

from hyflex.errors import InputError
from hyflex.validation import check_integer, suggest


class Axis:
    """Things that are numbered from 0. Tables and messages show their labels, if they have any."""

    def __init__(self, size: int, labels: Any = None, name: Any = None) -> None:
        self.size = size
        self.labels = labels
        self.name = name

    @classmethod
    def of(cls, what: str, given: Any, least: int = 1) -> "Axis":
        """Return the axis for a count, or for a sequence of labels."""
        if isinstance(given, Axis):
            return given
        if isinstance(given, str | bytes) or not hasattr(given, "__len__"):
            return cls(check_integer(f"{what}, unless it is a sequence of labels,", given, least))
        if getattr(given, "ndim", 1) != 1 or len(given) < least:
            raise InputError(
                f"{what} must be a count, or a flat sequence of at least {least} labels"
            )
        labels = given.tolist() if hasattr(given, "tolist") else list(given)
        return cls(len(labels), labels, getattr(given, "name", None))

    @classmethod
    def along(cls, what: str, given: Any) -> "Axis":
        """Return the axis of an attribute that a term goes over. Numbers are data, not labels."""
        if isinstance(axis := getattr(given, "axis", None), Axis):
            return axis
        if isinstance(given, str | bytes) or not hasattr(given, "__len__"):
            return cls.of(what, given, 0)
        if hasattr(given, "get_loc"):  # A pandas Index.
            return cls.of(what, given, 0)
        first = next(iter(given), None) if getattr(given, "ndim", 1) == 1 else None
        if isinstance(first, str):
            return cls.of(what, given, 0)
        has_index = hasattr(getattr(given, "index", None), "get_loc")
        return cls.of(what, given.index, 0) if has_index else cls(len(given))

    def label(self, index: Any) -> Any:
        """Return what to show for an index."""
        return int(index) if self.labels is None else self.labels[index]

    def all_labels(self) -> list[Any]:
        """Return what to show for each index."""
        return list(range(self.size)) if self.labels is None else self.labels

    def index(self, what: str, given: Any) -> int:
        """Return the index for an index or a label. An integer is an index wherever it can be."""
        is_whole = isinstance(given, Integral | np.bool_) or (
            isinstance(given, float) and given.is_integer()
        )
        if is_whole and 0 <= given < self.size:
            return int(given)
        if self.labels is not None and label_text(given) in self._places:
            return self._places[label_text(given)]
        labels = " or one of the labels" if self.labels is not None else ""
        hint = suggest(given, self._places) if labels else ""
        raise InputError(f"{what} must be from 0 to {self.size - 1}{labels}, not {given!r}{hint}")

    def index_of_label(self, what: str, given: Any) -> int:
        """Return the index for what a table shows."""
        if label_text(given) not in self._places:
            raise InputError(f"{what} is unknown: {given!r}{suggest(given, self._places)}")
        return self._places[label_text(given)]

    @functools.cached_property
    def _places(self) -> dict[str, int]:
        labels = reversed(list(enumerate(self.all_labels())))
        return {label_text(label): place for place, label in labels}


def label_text(label: Any) -> str:
    """Return a label as text. A spreadsheet may have turned 7 into 7.0."""
    is_whole = isinstance(label, Real) and not isinstance(label, bool) and float(label).is_integer()
    return str(int(label) if is_whole else label).strip()


def subscript(axes: tuple[Axis, ...], number: int) -> str:
    """Return the labels of the case with a flat number, as in "[Ann, 3]"."""
    indices = np.unravel_index(number, [axis.size for axis in axes]) if axes else ()
    labels = (str(axis.label(index)) for axis, index in zip(axes, indices, strict=True))
    return f"[{', '.join(labels)}]" if axes else ""
