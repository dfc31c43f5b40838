"""Distances for compiled code. They are whole numbers: real ones are scaled up first."""

import math

import numpy as np

from domains.common.fixed_point import fixed_point_scale
from domains.common.places import arc
from domains.tsp.fixed_edges import FixedEdges
from domains.tsp.instance import Instance, Norm, Rounding
from hyflex import Constant, InputError, compiled, files


class Metric(Constant):
    """An instance's distances, times `scale`.

    A fixed edge is shorter by `bonus`, so that every heuristic keeps it without knowing of it.
    """

    def __init__(self, instance: Instance) -> None:
        self.size = instance.size
        self.points = np.ascontiguousarray(instance.coordinates)
        self.rounding = int(instance.rounding)
        self.divisor = instance.divisor
        self.radius = instance.radius
        self.norm = int(instance.norm)
        self.motor_speeds = np.array(instance.motor_speeds)
        self.fixed = FixedEdges(instance.fixed_edges, self.size, self.is_directed)
        matrix = np.zeros((0, 0)) if instance.matrix is None else instance.matrix
        self.has_matrix = instance.matrix is not None
        is_flat = not (self.has_matrix or self.radius or self.norm) and self.points.shape[1] == 2
        is_simple = self.rounding <= Rounding.NEAREST and self.divisor == 1
        self.is_euclidean = is_flat and is_simple and not self.fixed.count
        is_whole = bool(np.all(matrix % 1 == 0) if self.has_matrix else self.rounding)
        largest = self.size * instance.longest_distance()
        largest += self.fixed.count * instance.edge_penalty
        if is_whole and largest > files.limits.WHOLE_NUMBER:
            raise InputError("these distances are too large to add up exactly; use a larger unit")
        self.scale = 1.0 if is_whole else fixed_point_scale(largest)
        self.bonus = int(instance.edge_penalty * self.scale)
        self.matrix = np.rint(matrix * self.scale).astype(np.int64)

    @property
    def is_directed(self) -> bool:
        """Whether this is a `DirectedMetric`."""
        return False

    @compiled(inline=True)
    def distance(self, one: int, other: int) -> int:
        """Return the distance from one city to another."""
        if self.is_euclidean:
            return int(math.sqrt(self._squared(one, other)) * self.scale + 0.5)
        return self._other_distance(one, other)

    @compiled(inline=True)
    def _squared(self, one: int, other: int) -> float:
        start, end = np.uint64(one), np.uint64(other)
        across = self.points[start, 0] - self.points[end, 0]
        up = self.points[start, 1] - self.points[end, 1]
        return across * across + up * up

    @compiled(inline=False)
    def _other_distance(self, one: int, other: int) -> int:
        bonus = self.bonus if self.bonus and self.fixed.holds(one, other) else 0
        if self.has_matrix:
            return self.matrix[one, other] - bonus
        real = (
            arc(self.points, one, other, self.radius) if self.radius else self._by_norm(one, other)
        )
        if self.rounding == Rounding.UP:
            return math.ceil(real) - bonus
        extra = 1.0 if self.rounding == Rounding.NEXT_WHOLE else 0.5
        return int(real * self.scale + extra) - bonus

    def _by_norm(self, one: int, other: int) -> float:
        total = 0.0
        for axis in range(self.points.shape[1]):
            gap = abs(self.points[one, axis] - self.points[other, axis])
            if self.norm == Norm.EUCLIDEAN:
                total += gap * gap
            elif self.norm == Norm.MANHATTAN:
                total += gap
            elif self.norm == Norm.MAXIMUM:
                total = max(total, gap)
            else:
                gap = gap if axis else min(gap, abs(gap - 360))
                total = max(total, 100 * (gap / self.motor_speeds[axis]))
        return math.sqrt(total / self.divisor) if self.norm == Norm.EUCLIDEAN else total


class DirectedMetric(Metric):
    """Distances that depend on the direction. They are compiled apart, to slow no other tour."""

    @property
    def is_directed(self) -> bool:
        return True
