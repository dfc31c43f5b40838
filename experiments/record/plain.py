"""Results as the plain values that JSON holds."""

import enum
from collections.abc import Mapping
from typing import Any

import numpy as np

from hyflex.files.limits import WHOLE_NUMBER

_PLAIN_TYPES = frozenset({int, float, bool, str, type(None)})


def plain(value: object) -> Any:
    """Return `value` as dicts, lists, numbers and text. What is none of these becomes text."""
    if type(value) in _PLAIN_TYPES:  # Nearly all are, and the tests below are slow.
        return value
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, enum.Enum):
        return value.name.lower()
    if isinstance(value, Mapping):
        return {str(plain(key)): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [plain(item) for item in value]
    return value if isinstance(value, int | float | str | None) else repr(value)


def plain_cost(cost: Any) -> Any:
    """Return a whole cost as an int, so that it prints as one."""
    cost = plain(cost)
    is_whole = isinstance(cost, float) and cost.is_integer() and abs(cost) <= WHOLE_NUMBER
    return int(cost) if is_whole else cost


def plain_objectives(objectives: Mapping[Any, Any]) -> dict[str, Any]:
    """Return the named parts of a cost."""
    return {str(name): plain_cost(value) for name, value in objectives.items()}
