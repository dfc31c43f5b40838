"""One number for a model's cost, and sums that do not drift."""

import math

from hyflex.compiling import compiled

# Infeasible solutions cost about this, and a multiple more for each unit that they are broken by.
INFEASIBLE = 1e30
_TIE_BREAK = 1e-11


@compiled
def cost_of(soft: float, violation: float) -> float:
    """Return the cost. Among equally broken solutions, the soft terms still break ties."""
    if violation == 0:
        return soft + 0.0
    squeezed = math.copysign(math.sqrt(math.sqrt(abs(soft))), soft)
    return INFEASIBLE * (1 + violation + _TIE_BREAK * squeezed)


@compiled(inline=True)
def add_exactly(high: float, low: float, amount: float) -> tuple[float, float]:
    """Add to a sum that is held in two floats, by the error-free addition of Knuth.

    The first is the true sum rounded once, whatever has been added and taken away before.
    """
    rough, error = _two_sum(high, amount)
    return _two_sum(rough, error + low)


@compiled(inline=True)
def _two_sum(first: float, second: float) -> tuple[float, float]:
    total = first + second
    part = total - first
    return total, (first - (total - part)) + (second - part)
