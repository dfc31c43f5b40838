"""The values that a budget and a seed allow, in a config and on the command line alike."""

from collections.abc import Callable
from functools import partial
from typing import Any

from hyflex.errors import InputError
from hyflex.run.limits import Limits
from hyflex.validation import check_integer, check_number

BEST_KNOWN = "best_known"
_LARGEST_INTEGER = 2**63 - 1  # in compiled code and in SQLite

Check = Callable[[str, object], Any]


def _check_target(name: str, value: object) -> float | str:
    if isinstance(value, str) and value.lower() == BEST_KNOWN:
        return BEST_KNOWN
    try:
        return check_number(name, value)
    except InputError:
        raise InputError(f"{name} must be a number or {BEST_KNOWN}, not {value!r}") from None


def _check_patience(name: str, value: object) -> str:
    """Return the length in one spelling, so that "5 s" and "5.0s" are the same budget."""
    try:
        seconds, steps = Limits(patience=str(value)).stall()
    except InputError:
        raise InputError(
            f"{name} must be a length such as 5s or 1000steps, not {value!r}"
        ) from None
    return f"{steps}steps" if seconds is None else f"{seconds:.15g}s"


check_seed: Check = partial(check_integer, low=0, high=_LARGEST_INTEGER)
LIMIT_CHECKS: dict[str, Check] = {
    "seconds": partial(check_number, low=0, above=True),
    "steps": partial(check_integer, low=1, high=_LARGEST_INTEGER),
    "target": _check_target,
    "cpu_seconds": partial(check_number, low=0, above=True),
    "patience": _check_patience,
}


def scale_limit(name: str, length: Any, factor: float) -> Any:
    """Return a limit on time or steps, multiplied by a factor. At least one step is left."""
    if name == "patience":
        seconds, steps = Limits(patience=length).stall()
        if seconds is None:
            return f"{scale_limit('steps', steps, factor)}steps"
        return f"{scale_limit('seconds', seconds, factor):.15g}s"
    scaled = LIMIT_CHECKS["seconds"](f"{name} times the scale", float(f"{length * factor:.12g}"))
    return (
        LIMIT_CHECKS[name]("steps times the scale", max(round(scaled), 1))
        if name == "steps"
        else scaled
    )
