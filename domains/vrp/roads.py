"""The distance and the travel time between two stops, in plain NumPy."""

from dataclasses import dataclass

import numpy as np

from domains.common.places import great_circle

# How a leg is rounded: times the first number, plus the second, cut to a whole number and divided
# by the first again. A cut forgives the last digits, so that 0.3 does not become 0.2.
ROUNDINGS = {
    "exact": (0.0, 0.0),
    "rounded": (1.0, 0.5),
    "one_decimal": (10.0, 1e-9),
    "three_decimals": (1000.0, 0.5),
    "rounded_down": (1.0, 1e-9),
    "rounded_up": (1.0, 1 - 1e-9),
}

Stops = np.ndarray | int


@dataclass(frozen=True, eq=False)
class Roads:
    """Distances come from the `matrix` if there is one, and else from the `points`.

    With a `radius`, the points are longitudes and latitudes in radians. Travel times come from the
    `time_matrix` if there is one, and are else the distances times the `pace`.
    """

    points: np.ndarray | None = None
    radius: float = 0.0
    matrix: np.ndarray | None = None
    time_matrix: np.ndarray | None = None
    pace: float = 1.0
    rounding: str = "exact"

    def distances(self, origins: Stops, destinations: Stops) -> np.ndarray:
        """Return the distance from each origin to its destination."""
        if self.matrix is not None:
            real = self.matrix[origins, destinations]
        else:
            assert self.points is not None
            start, end = self.points[origins], self.points[destinations]
            if self.radius:
                real = great_circle(start, end, self.radius)
            else:
                squares = (start - end) ** 2
                real = np.sqrt(squares[..., 0] + squares[..., 1])
        steps, offset = ROUNDINGS[self.rounding]
        return np.floor(real * steps + offset) / steps if steps else real

    def times(self, origins: Stops, destinations: Stops) -> np.ndarray:
        """Return the travel time from each origin to its destination."""
        if self.time_matrix is not None:
            return self.time_matrix[origins, destinations]
        return self.distances(origins, destinations) * self.pace

    def longest_leg(self) -> float:
        """Return a bound on the distance between two stops."""
        if self.matrix is not None:
            return float(self.matrix.max()) + 1
        assert self.points is not None
        return float(np.pi * self.radius or np.hypot(*np.ptp(self.points, axis=0))) + 1

    def shortcut(self) -> float:
        """Return a bound on the time that going by way of a third stop can save."""
        if self.matrix is not None or self.time_matrix is not None:
            return np.inf
        steps = ROUNDINGS[self.rounding][0]
        return self.pace / steps if steps else 0.0
