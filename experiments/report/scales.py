"""From data to positions along an axis."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from experiments.report.tables import format_number

# Positive values that span more than this factor get a logarithmic axis.
_WIDE_RATIO = 50
_TICKS = 6


@dataclass(frozen=True)
class Scale:
    """Maps [low, high] to [start, stop].

    With a `floor` the scale is logarithmic, and zero is drawn at the floor.
    """

    low: float
    high: float
    start: float
    stop: float
    floor: float = 0
    has_zero: bool = False

    @classmethod
    def fitting(
        cls, values: Iterable[np.ndarray], start: float, stop: float, *, linear: bool = False
    ) -> "Scale":
        """Return a scale that shows all the finite `values`."""
        joined = np.concatenate([np.empty(0), *values])
        finite = joined[np.isfinite(joined)]
        low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
        if not linear and low >= 0 and high > 0:
            smallest = float(finite[finite > 0].min())
            if high > _WIDE_RATIO * smallest:
                floor = smallest if low else 10.0 ** (math.floor(math.log10(smallest)) - 1)
                return cls(floor, high, start, stop, floor, has_zero=low == 0)
        if math.isclose(low, high, rel_tol=1e-12):
            margin = abs(low) / 100 or 1
            low, high = low - margin * bool(low), high + margin
        return cls(low, high, start, stop)

    def __call__(self, values: np.ndarray | float) -> np.ndarray:
        """Return the positions of `values`."""
        low, high = self._warp(self.low), self._warp(self.high)
        share = (self._warp(values) - low) / (high - low)
        return np.round(self.start + share * (self.stop - self.start), 1)

    def title(self, quantity: str) -> str:
        """Return the axis title for `quantity`."""
        return f"{quantity} (log scale)" if self.floor else quantity

    def ticks(self) -> list[tuple[float, str]]:
        """Return the positions and labels of a few round values."""
        values = self._powers_of_ten() if self.floor else self._round_values(_TICKS)
        if not self.floor and any(len(_label(value)) > 7 for value in values):
            values = self._round_values(_TICKS // 2)
        return [(float(self(value)), _label(value)) for value in values]

    def _warp(self, values: np.ndarray | float) -> np.ndarray:
        return np.log10(np.maximum(values, self.floor)) if self.floor else np.asarray(values)

    def _powers_of_ten(self) -> list[float]:
        first = math.ceil(math.log10(self.low) - 1e-9)
        last = math.floor(math.log10(self.high) + 1e-9)
        stride = math.ceil((last - first + 1) / (_TICKS + 1))
        powers = [10.0**exponent for exponent in range(first, last + 1, stride)]
        if self.has_zero:
            return [0.0, *powers[1:]]
        if len(powers) < 3:
            between = [3 * 10.0**exponent for exponent in range(first - 1, last + 1)]
            powers += [value for value in between if self.low <= value <= self.high]
        return sorted(powers)

    def _round_values(self, most: int) -> list[float]:
        least = (self.high - self.low) / most
        power = 10.0 ** math.floor(math.log10(least))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [index * step for index in range(first, last + 1)]


def _label(value: float) -> str:
    for unit, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if abs(value) >= max(unit, 1e4) and value % (unit / 100) == 0:
            return format_number(value / unit, 14) + suffix
    return format_number(value, 14)
