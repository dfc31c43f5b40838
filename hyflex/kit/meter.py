"""Counting a heuristic's work, to bound it, to report it, and to know when to read the clock."""

from typing import TYPE_CHECKING

from hyflex.compiling import Compiled, compiled
from hyflex.validation import check_number

if TYPE_CHECKING:
    from hyflex.domain import ProblemDomain

_UNLIMITED = 2**62
_MICROSECONDS_BETWEEN_READINGS = 100


class Meter(Compiled):
    """Counts work in whole units of the domain's choice. A limit on the count replays.

    Any part of a domain or a solution may hold the meter and `add` to it.

    Parameters
    ----------
    per_microsecond
        About how many units take a microsecond. By default a unit is a nanosecond.

    Attributes
    ----------
    count
        The units since `start`.
    """

    def __init__(self, per_microsecond: float = 1000) -> None:
        self._microseconds = 1 / check_number("per_microsecond", per_microsecond, 1e-6, 1e9)
        self._interval = max(1, int(_MICROSECONDS_BETWEEN_READINGS * per_microsecond))
        self.count = 0
        self._reported = 0
        self._allowance = _UNLIMITED
        self._next_reading = self._interval
        self._is_late = False

    @compiled(inline=True)
    def start(self, allowance: float = _UNLIMITED) -> None:
        """Count from zero, for a call that may use `allowance` units."""
        self.count = self._reported = 0
        self._allowance, self._next_reading = int(allowance), self._interval
        self._is_late = False

    @compiled(inline=True)
    def add(self, units: int) -> None:
        """Count some work."""
        self.count += units

    @compiled(inline=True)
    def is_late(self, domain: "ProblemDomain") -> bool:
        """Tell whether the run must end. It reads the clock only once in 100 µs of work."""
        if self.count >= self._next_reading:
            self._read_clock(domain)
        return self._is_late

    @compiled(inline=True)
    def is_spent(self, domain: "ProblemDomain") -> bool:
        """Tell whether the allowance is used up, or the run must end."""
        return self.is_late(domain) or self.count >= self._allowance

    @compiled(inline=True)
    def report(self, domain: "ProblemDomain") -> None:
        """Pass the work that is not reported yet to `add_work`. Call it before returning."""
        domain.add_work((self.count - self._reported) * self._microseconds)
        self._reported = self.count

    @compiled(inline=False)
    def _read_clock(self, domain: "ProblemDomain") -> None:
        self._next_reading = self.count + self._interval
        self._is_late = domain.out_of_time()
