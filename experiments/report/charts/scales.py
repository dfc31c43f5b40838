"""An axis's scale and its ticks, with short labels in plain text."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from experiments.report.tables import format_number

# Positive values that span more than this factor get a logarithmic axis.
_WIDE_RATIO = 50
_TICKS = 5
_PADDING = 0.04


def fit_axis(
    axes: Axes, side: str, values: Iterable[np.ndarray], title: str, scale: str = "auto"
) -> list[str]:
    """Make the axis "x" or "y" show all finite values, and return its ticks' labels.

    `scale` is "linear", "log", or "auto" to go by the values. A logarithmic axis shows zero too.
    """
    joined = np.concatenate([np.empty(0), *values])
    finite = joined[np.isfinite(joined)]
    low, high = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
    smallest = float(finite[finite > 0].min(initial=math.inf))
    least_ratio = {"linear": math.inf, "auto": _WIDE_RATIO, "log": 3}[scale]
    if low >= 0 and high > least_ratio * smallest:
        limits, ticks = _logarithmic(axes, side, smallest, high, has_zero=low == 0)
        title += " (log scale)"
    else:
        limits, ticks = _linear(low, high)
    labels = [_label(tick) for tick in ticks]
    axes.set(**{f"{side}lim": limits, f"{side}label": title})
    axis = getattr(axes, f"{side}axis")
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_locator(ticker.FixedLocator(ticks))
    axis.set_major_formatter(ticker.FixedFormatter(labels))
    axis.grid(True)
    return labels


def _linear(low: float, high: float) -> tuple[tuple[float, float], list[float]]:
    if math.isclose(low, high, rel_tol=1e-12):
        margin = abs(low) / 100 or 1
        low, high = low - margin * bool(low), high + margin
    pad = _PADDING * (high - low)
    for most in (_TICKS, _TICKS - 2):
        found: Any = ticker.MaxNLocator(most, steps=[1, 2, 5, 10]).tick_values(low, high)
        ticks = [tick for tick in found.tolist() if low - pad <= tick <= high + pad]
        if all(len(_label(tick)) <= 7 for tick in ticks):
            break
    return (low - pad, high + pad), ticks


def _logarithmic(
    axes: Axes, side: str, smallest: float, high: float, has_zero: bool
) -> tuple[tuple[float, float], list[float]]:
    set_scale = getattr(axes, f"set_{side}scale")
    pad = math.exp(_PADDING * (math.log(high) - math.log(smallest)))
    first, last = math.log10(smallest / pad), math.floor(math.log10(high * pad))
    first = math.floor(math.log10(smallest)) if has_zero else math.ceil(first)
    stride = max(1, math.ceil((last - first + 1) / (_TICKS + 1)))
    ticks = [10.0**exponent for exponent in range(first, last + 1, stride)]
    if has_zero:
        set_scale("symlog", linthresh=10.0**first, linscale=0.7 * stride)
        return (-0.3 * 10.0**first, high * pad), [0.0, *ticks]
    set_scale("log")
    if len(ticks) < 3:
        between = (3 * 10.0**exponent for exponent in range(first - 1, last + 1))
        ticks += [tick for tick in between if smallest / pad <= tick <= high * pad]
    return (smallest / pad, high * pad), sorted(ticks)


def _label(value: float) -> str:
    value = float(f"{value:.14g}")
    for unit, suffix in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if max(unit, 1e4) <= abs(value) < 1e15 and value % (unit / 100) == 0:
            return format_number(value / unit, 14) + suffix
    return f"{value:.14g}" if 0 < abs(value) < 1e-4 else format_number(value, 14)
