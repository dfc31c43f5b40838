"""The vehicles: what each carries and costs, where it starts, and how long it may be out."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

MOST_VEHICLES = 1_000_000
_ATTRIBUTES = ("capacity", "fixed_cost", "unit_cost", "depot", "max_duration")


@dataclass(frozen=True, eq=False)
class Fleet:
    """Each array has an entry for each vehicle. Unless `is_limited`, each stands for any number.

    A capacity that has yet to be given is NaN. Vehicles that differ only in name are of one kind.
    """

    capacity: np.ndarray
    fixed_cost: np.ndarray
    unit_cost: np.ndarray
    depot: np.ndarray
    max_duration: np.ndarray
    is_limited: bool
    names: list[str] | None = None

    @classmethod
    def unlimited(cls, capacity: float, depots: np.ndarray) -> Self:
        """Return any number of equal vehicles at each depot."""
        ones = np.ones(len(depots))
        return cls(capacity * ones, 0 * ones, ones, depots, np.inf * ones, is_limited=False)

    @property
    def size(self) -> int:
        """The number of vehicles, or 0 if there is no limit."""
        return len(self.capacity) if self.is_limited else 0

    @cached_property
    def kinds(self) -> np.ndarray:
        """The first vehicle of each kind."""
        return np.unique(self._first_alike)

    @cached_property
    def kind_of(self) -> np.ndarray:
        """Each vehicle's kind, as an index into `kinds`."""
        return np.searchsorted(self.kinds, self._first_alike)

    @cached_property
    def _first_alike(self) -> np.ndarray:
        rows = np.column_stack([getattr(self, name) for name in _ATTRIBUTES])
        _, firsts, groups = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        return firsts[groups.ravel()]

    def like_first(self, count: int) -> Self:
        """Return a limited fleet of so many vehicles like the first."""
        alike: dict[str, Any] = {
            name: getattr(self, name)[:1].repeat(count) for name in _ATTRIBUTES
        }
        return replace(self, **alike, is_limited=True, names=None)

    def with_values(self, **values: Any) -> Self:
        """Return the fleet with attributes set, each to one value or to one for each vehicle."""
        shape = self.capacity.shape
        arrays: dict[str, Any] = {key: np.broadcast_to(values[key], shape).copy() for key in values}
        return replace(self, **arrays)

    def name(self, route: int) -> str:
        """Return the name of the vehicle that drives the route with this index."""
        if route >= self.size:
            return f"extra {route - self.size + 1}"
        return self.names[route] if self.names else str(route + 1)
