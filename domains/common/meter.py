"""Counting work in places that cannot reach the domain."""

from hyflex import Compiled


class Meter(Compiled):
    """Estimated nanoseconds of work. It never reads a clock, so a limit on it replays."""

    def __init__(self) -> None:
        self.nanoseconds = 0

    def add(self, nanoseconds: int) -> None:
        """Count some work."""
        self.nanoseconds += nanoseconds

    def take(self) -> float:
        """Return the work so far in the units of `add_work`, and start again."""
        units = self.nanoseconds / 1000
        self.nanoseconds = 0
        return units
