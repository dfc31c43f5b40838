"""The fleet as compiled code sees it, and which of its vehicles a plan uses."""

import numpy as np

from domains.vrp.instance import TOLERANCE, Instance
from hyflex import Constant, Solution, compiled


class Kinds(Constant):
    """Each array has an entry for each kind of vehicle.

    A kind has the routes from `starts[kind]` up to `starts[kind + 1]`. Those beyond its `available`
    vehicles cost `surplus_cost` more. The spare kinds have a route for every customer, so that a
    search never lacks one.
    """

    def __init__(self, instance: Instance) -> None:
        fleet, firsts = instance.fleet, instance.fleet.kinds
        self.count = len(firsts)
        self.depot = fleet.depot[firsts]
        self.capacity = instance.whole_loads[1][firsts]
        self.fixed_cost = fleet.fixed_cost[firsts] + instance.route_cost
        self.unit_cost = fleet.unit_cost[firsts]
        self.max_duration = fleet.max_duration[firsts] * (1 + TOLERANCE / 5)
        self.least_fixed_cost = float(self.fixed_cost.min())
        self.most_unit_cost = float(self.unit_cost.max())
        self.has_unit_costs = bool(np.any(self.unit_cost != self.most_unit_cost))
        self.surplus_cost = float(instance.surplus_cost)
        owned = (
            np.bincount(fleet.kind_of) if fleet.is_limited else np.full(self.count, instance.size)
        )
        self.available = np.minimum(owned, instance.size)
        routes = np.where(np.isin(firsts, instance.spare_vehicles), instance.size, self.available)
        self.starts = np.append(0, np.cumsum(routes))


class Garage(Solution):
    """The routes of each kind, with the `used[kind]` that have customers first.

    Routes are counted from 0 here. `cost` is that of the vehicles in use, without their driving,
    and `surplus` counts those that the fleet does not have.
    """

    def __init__(self, kinds: Kinds) -> None:
        self.kinds = kinds
        self.routes = np.arange(kinds.starts[-1], dtype=np.uint32)
        self.places = self.routes.copy()
        self.used = np.zeros(kinds.count, np.int64)
        self.cost = 0.0
        self.surplus = 0

    @compiled(inline=True)
    def spare(self, kind: int) -> int:
        """Return an empty route of a kind, or -1."""
        place = self.kinds.starts[kind] + self.used[kind]
        return np.int64(self.routes[place]) if place < self.kinds.starts[kind + 1] else -1  # type: ignore[return-value]

    @compiled(inline=True)
    def is_exhausted(self, kind: int) -> bool:
        """Tell whether all the fleet's vehicles of a kind are out."""
        return self.used[kind] >= self.kinds.available[kind]

    @compiled(inline=True)
    def price(self, kind: int, number: int) -> float:
        """Return what the vehicle with this number among its kind, from 1, adds to the cost."""
        is_surplus = number > self.kinds.available[kind]
        return self.kinds.fixed_cost[kind] + self.kinds.surplus_cost * is_surplus

    @compiled(inline=False)
    def set_used(self, route: int, kind: int, is_used: bool) -> None:
        """Note that a route has got its first customer, or lost its last."""
        kinds = self.kinds
        border = kinds.starts[kind] + self.used[kind] - (0 if is_used else 1)
        self.used[kind] += 1 if is_used else -1
        other, place = self.routes[border], self.places[route]
        self.routes[border], self.routes[place] = route, other
        self.places[route], self.places[other] = border, place
        fixed, self.surplus = 0.0, 0
        for each in range(kinds.count):
            fixed += self.used[each] * kinds.fixed_cost[each]
            self.surplus += max(0, self.used[each] - kinds.available[each])
        self.cost = fixed + self.surplus * kinds.surplus_cost
