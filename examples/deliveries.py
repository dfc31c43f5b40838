"""Deliveries with time windows and a mixed fleet: from pandas tables to each vehicle's stops."""

import numpy as np
import pandas as pd

import hyflex

DEPOT = -1  # It is the last row of the distances.
MINUTES_AT_A_STOP = 10


class Deliveries(hyflex.Model):
    def __init__(self, orders, fleet, depot):
        points = np.vstack([orders[["x", "y"]], depot])
        self.km = np.linalg.norm(points[:, None] - points, axis=2)
        self.kg, self.opens, self.closes = orders["kg"], orders["opens"], orders["closes"]
        self.capacity, self.speed = fleet["capacity"], fleet["km_an_hour"]
        self.hire, self.price_a_km = fleet["hire"], fleet["price_a_km"]
        self.routes = hyflex.Lists(orders.index, fleet.index, near=self.km[:-1, :-1])

    @hyflex.minimise(over="routes")
    def price(self, plan, vehicle):
        here, driven = DEPOT, 0.0
        for stop in plan.routes[vehicle]:
            here, driven = stop, driven + self.km[here, stop]
        hire = 0 if here == DEPOT else self.hire[vehicle]
        return hire + self.price_a_km[vehicle] * (driven + self.km[here, DEPOT])

    @hyflex.hard(over="routes")
    def overload(self, plan, vehicle):
        load = 0
        for stop in plan.routes[vehicle]:
            load += self.kg[stop]
        return max(0, load - self.capacity[vehicle])

    @hyflex.hard(over="routes")
    def minutes_late(self, plan, vehicle):
        here, time, late = DEPOT, 0.0, 0.0
        for stop in plan.routes[vehicle]:
            time = max(self.opens[stop], time + 60 * self.km[here, stop] / self.speed[vehicle])
            late += max(0.0, time - self.closes[stop])
            # Going on from the window's end charges a delay once, and not at every later stop.
            here, time = stop, min(time, self.closes[stop]) + MINUTES_AT_A_STOP
        return late


def made_up_orders(count=40):
    """Return places in km from the depot, and windows in minutes from the start of the day."""
    random = np.random.default_rng(1)
    x, y = random.uniform(-12, 12, (2, count))
    opens = 60 * random.integers(0, 6, count)
    columns = {"x": x, "y": y, "kg": random.integers(5, 120, count), "opens": opens}
    names = [f"order {number + 1}" for number in range(count)]
    return pd.DataFrame(columns | {"closes": opens + 120}, names)


if __name__ == "__main__":
    fleet = pd.DataFrame(
        [(1200, 30, 90, 0.9), *[(600, 40, 50, 0.5)] * 3, *[(120, 18, 15, 0.1)] * 2],
        index=["lorry", "van 1", "van 2", "van 3", "bike 1", "bike 2"],
        columns=["capacity", "km_an_hour", "hire", "price_a_km"],
    )
    model = Deliveries(made_up_orders(), fleet, depot=(0, 0))
    result = hyflex.solve(model, seconds=1)
    for vehicle, stops in result.solution.to_frame("routes").groupby("list", sort=False):
        print(f"{vehicle}: {', '.join(stops['item'])}")
    print("feasible:", model.is_feasible(result.solution), f"price: {result.cost:.2f}")
