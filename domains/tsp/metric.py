"""Distances for compiled code. They are whole numbers: real ones are scaled up first."""

import math

import numpy as np

from domains.common.fixed_point import fixed_point_scale
from domains.tsp.instance import Instance, Rounding
from hyflex import Constant, InputError, compiled, files


class Metric(Constant):
    """An instance's distances, times `scale`."""

    def __init__(self, instance: Instance) -> None:
        self.size = instance.size
        self.points = instance.coordinates
        self.rounding = int(instance.rounding)
        self.divisor = instance.divisor
        self.radius = instance.radius
        matrix = np.zeros((0, 0)) if instance.matrix is None else instance.matrix
        self.has_matrix = instance.matrix is not None
        self.is_euclidean = not (self.has_matrix or self.radius or self.rounding > Rounding.NEAREST)
        self.is_euclidean &= self.divisor == 1
        is_whole = bool(np.all(matrix % 1 == 0) if self.has_matrix else self.rounding)
        longest_tour = self.size * instance.longest_distance()
        if is_whole and longest_tour > files.limits.WHOLE_NUMBER:
            raise InputError("these distances are too large to add up exactly; use a larger unit")
        self.scale = 1.0 if is_whole else fixed_point_scale(longest_tour)
        self.matrix = np.rint(matrix * self.scale).astype(np.int64)

    @compiled(inline=True)
    def distance(self, one: int, other: int) -> int:
        """Return the distance between two cities."""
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
        if self.has_matrix:
            return self.matrix[one, other]
        if self.radius:
            real = self._arc(one, other)
        else:
            real = math.sqrt(self._squared(one, other) / self.divisor)
        if self.rounding == Rounding.UP:
            return math.ceil(real)
        return int(real * self.scale + (1.0 if self.rounding == Rounding.NEXT_WHOLE else 0.5))

    def _arc(self, one: int, other: int) -> float:
        points = self.points
        across = math.sin(abs(points[one, 0] - points[other, 0]) / 2)
        up = math.sin(abs(points[one, 1] - points[other, 1]) / 2)
        narrowing = math.cos(points[one, 1]) * math.cos(points[other, 1])
        haversine = min(max(up * up + narrowing * (across * across), 0.0), 1.0)
        return 2 * self.radius * math.asin(math.sqrt(haversine))
