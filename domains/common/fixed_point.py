"""Real lengths as whole numbers, so that sums do not drift and gains need no tolerance."""

import math

# This leaves room in an int64 for the sums that a move has under way.
_BITS = 59


def fixed_point_scale(largest_sum: float) -> float:
    """Return the power of two that lengths may be multiplied by, given a bound on their sum."""
    return 2.0 ** (_BITS - max(math.frexp(largest_sum)[1], -500))
