"""Checks for values that come from users. Each returns the value in its plain Python type."""

import difflib
import math
from collections.abc import Iterable
from numbers import Integral, Real

from hyflex.errors import InputError


def check_number(
    name: str, value: object, low: float = -math.inf, high: float = math.inf, *, above: bool = False
) -> float:
    """Return `value` as a finite float in [low, high], or in (low, high] with `above`."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high and not (above and number == low):
            return number
    raise InputError(f"{name} must be a number{_describe_range(low, high, above)}, not {value!r}")


def check_integer(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> int:
    """Return `value` as an int in [low, high]. A whole float, such as 1e6, counts."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if whole and not isinstance(value, bool):
        number = int(value)  # type: ignore[call-overload]
        if low <= number <= high:
            return number
    raise InputError(f"{name} must be a whole number{_describe_range(low, high)}, not {value!r}")


def check_flag(name: str, value: object) -> bool:
    """Return `value` if it is true or false."""
    if isinstance(value, bool):
        return value
    raise InputError(f"{name} must be true or false, not {value!r}")


def check_choice(name: str, value: object, allowed: Iterable[str]) -> str:
    """Return the member of `allowed` that `value` names, in any letter case."""
    choices = list(allowed)
    for choice in choices:
        if isinstance(value, str) and value.lower() == choice.lower():
            return choice
    listed = ", ".join(choices) or "none"
    raise InputError(f"unknown {name} {value!r}{suggest(value, choices)} (allowed: {listed})")


def suggest(value: object, choices: Iterable[str]) -> str:
    """Return "; did you mean 'x'?" for the nearest choice, or nothing when none is near."""
    nearest = difflib.get_close_matches(str(value).lower(), list(choices), n=1)
    return f"; did you mean {nearest[0]!r}?" if nearest else ""


def _describe_range(low: float, high: float, above: bool = False) -> str:
    if low == -math.inf:
        return "" if high == math.inf else f" of at most {high}"
    if above:
        return f" above {low}" + ("" if high == math.inf else f" and at most {high}")
    return f" of at least {low}" if high == math.inf else f" from {low} to {high}"
