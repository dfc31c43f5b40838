"""The values that one parameter may take."""

from dataclasses import dataclass
from typing import Any

from hyflex.errors import InputError
from hyflex.validation import check_choice, check_flag, check_integer, check_number, suggest

_KEYS = ("low", "high", "log", "type", "unit", "choices")
# More digits than this would claim a precision that no race can have.
_DIGITS = 4


@dataclass(frozen=True)
class Choices:
    """One of a list of values. The sampler sees their positions, so they may be of any kind."""

    values: list[Any]

    def extremes(self) -> list[Any]:
        """Return the values that show whether the method accepts the whole range."""
        return self.values

    def distribution(self, optuna: Any) -> Any:
        """Return the range as Optuna takes it."""
        return optuna.distributions.CategoricalDistribution(range(len(self.values)))

    def rounded(self, drawn: int) -> int:
        """Return what the sampler has drawn as it will be used."""
        return drawn

    def value(self, drawn: int) -> Any:
        """Return the parameter's value for what the sampler has drawn."""
        return self.values[drawn]

    def drawn(self, value: Any) -> int | None:
        """Undo `value`, or return None if the value is not in the range."""
        return self.values.index(value) if value in self.values else None


@dataclass(frozen=True)
class Numbers:
    """Floats or whole numbers. With a `unit` they become text, as a duration such as "1.5%" is."""

    low: float
    high: float
    log: bool
    is_whole: bool
    unit: str

    def extremes(self) -> list[Any]:
        return [self.value(self.low), self.value(self.high)]

    def distribution(self, optuna: Any) -> Any:
        kinds = optuna.distributions
        kind = kinds.IntDistribution if self.is_whole else kinds.FloatDistribution
        return kind(self.low, self.high, log=self.log)

    def rounded(self, drawn: float) -> float:
        is_narrow = self.high - self.low < 0.1 * abs(drawn)
        if self.is_whole or is_narrow:
            return drawn
        return min(max(float(f"{drawn:.{_DIGITS}g}"), self.low), self.high)

    def value(self, drawn: float) -> Any:
        return f"{drawn}{self.unit}" if self.unit else drawn

    def drawn(self, value: Any) -> float | None:
        check = check_integer if self.is_whole else check_number
        try:
            if self.unit:
                value = (
                    float(str(value).removesuffix(self.unit)) if self.unit in str(value) else None
                )
            return check("", value, self.low, self.high)
        except ValueError:
            return None


Range = Choices | Numbers


def parse_range(name: str, given: Any, default: object) -> Range:
    """Read a list of choices, or the keys of a range. `default` hints at the numbers' type."""
    keys = {key.lower(): given[key] for key in given} if isinstance(given, dict) else None
    if isinstance(given, list | tuple):
        keys = {"choices": given}
    if keys is None:
        raise InputError(
            f"{name} must be a list of choices, or a range such as {{low: 0, high: 1}}"
        )
    for key in keys.keys() - set(_KEYS):
        raise InputError(f"unknown key {key!r}{suggest(key, _KEYS)} (allowed: {', '.join(_KEYS)})")
    if "choices" not in keys:
        return _numbers(name, keys, default)
    if len(keys) > 1 or not isinstance(keys["choices"], list | tuple) or not keys["choices"]:
        raise InputError(f"the choices of {name} must be a list of values, with no other key")
    return Choices(list(keys["choices"]))


def _numbers(name: str, keys: dict[str, Any], default: object) -> Numbers:
    if not {"low", "high"} <= keys.keys():
        raise InputError(f"{name} must have both low and high, or else choices")
    unit = str(keys.get("unit", ""))
    are_whole = all(type(keys[end]) is int for end in ("low", "high"))
    # A float parameter is often given whole bounds, and so is one that has no default number.
    is_whole = are_whole and (type(default) is int or (default is None and keys["high"] > 1))
    is_whole = is_whole or (are_whole and unit.startswith("step"))
    if "type" in keys:
        kind = check_choice("type", keys["type"], ["int", "integer", "float"])
        is_whole = kind != "float"
    check = check_integer if is_whole else check_number
    low = check(f"the low of {name}", keys["low"])
    high = check(f"the high of {name}", keys["high"], low)
    log = check_flag("log", keys.get("log", False))
    if log and low <= 0:
        raise InputError(f"{name} must have a low above 0 for log: true, not {low}")
    return Numbers(low, high, log, is_whole, unit)
