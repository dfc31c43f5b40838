"""Models with every feature. Their data decides what they read, so a seed draws a new problem."""

import numpy as np

import hyflex


@hyflex.compiled
def beyond(amount, limit):
    return max(0.0, amount - limit)


def draw_allowed(random, shape, values):
    allowed = random.random((*shape, values)) < 0.7
    allowed[..., random.integers(values)] = True
    return allowed


class Mixed(hyflex.Model):
    """All kinds of decision at once."""

    def __init__(self, seed, size=None):
        random = np.random.default_rng(seed)
        self.size, self.days, self.values, self.vans = random.integers(1, (9, 5, 5, 4)).tolist()
        self.size = size or self.size
        self.prices = random.normal(size=(self.size, self.values)) * 10.0 ** random.integers(-2, 3)
        self.apart = random.random((self.size, self.size))
        self.pairs = random.integers(self.size, size=(random.integers(6), 2))
        self.limit = float(random.choice([0.5, 2.5, 100]))
        self.seen = np.zeros(self.values, np.int64)
        near = self.apart if random.random() < 0.5 else None
        allowed = draw_allowed(random, (self.size,), self.values)
        self.pick = hyflex.Choices(self.size, allowed if random.random() < 0.5 else self.values)
        self.pointer = hyflex.Choices(self.size, among=self.size)
        allowed = draw_allowed(random, (self.size, self.days), self.values)
        among = allowed if random.random() < 0.5 else self.values
        self.grid = hyflex.Choices((self.size, self.days), among)
        self.cube = hyflex.Choices((self.vans, self.days, 2), among=2)
        self.order = hyflex.Order(self.size, near=near)
        self.routes = hyflex.Lists(self.size, self.vans, bool(random.integers(2)), near=near)
        self.draw_pins(random, allowed)

    def draw_pins(self, random, allowed):
        share, items = random.choice([0, 0, 0.3, 1]), random.permutation(self.size)
        for index in np.flatnonzero(random.random(self.size) < share):
            self.pointer.pin(index, random.integers(self.size))
            self.grid.pin((index, 0), allowed[index, 0].argmax())
            self.order.pin(index, items[index])
            self.routes.pin(index, random.integers(-self.routes.optional, self.vans))

    @hyflex.total(over="size", groups=("vans", "values"))
    def carried(self, plan, item):
        return plan.routes.list_of(item), plan.pick[item], self.apart[item, plan.pointer[item]]

    @hyflex.total(over=("size", "days"), groups="values")
    def used(self, plan, item, day):
        return plan.grid[item, day] - plan.cube[0, day, 1], 1

    @hyflex.derived(over="vans")
    def length(self, plan, van):
        here, length = 0, plan.carried[van].sum()
        for item in plan.routes[van]:
            here, length = item, length + self.apart[here, item] * (1 + plan.pick[item])
        return length

    @hyflex.total(over="vans")
    def excess(self, plan, van):
        return beyond(plan.length[van], plan.used[0])

    @hyflex.derived
    def variety(self, plan):
        self.seen[:] = 0
        for value in plan.pick:
            self.seen[value] = 1
        return self.seen.sum() + plan.used[-1]

    @hyflex.hard(over="vans")
    def too_long(self, plan, van):
        return beyond(plan.length[van], self.limit * self.size)

    @hyflex.hard(over="pairs")
    def clash(self, plan, pair):
        one, other = self.pairs[pair]
        return plan.order.place_of(one) < plan.order.place_of(other) and plan.pick[one] == 1

    @hyflex.minimise(over="size", weight=0.3)
    def chase(self, plan, item):
        if plan.pick[item] == 0:
            return self.price(plan, plan.pointer[plan.pointer[item]])
        if plan.pick[item] == 1:
            return plan.grid[plan.order[item]].sum() + plan.cube[-1, 0, 0]
        return plan.carried[0, plan.grid[item, -1]] + len(plan.routes[-1])

    @hyflex.maximise(weight=2)
    def overall(self, plan):
        return plan.variety - plan.excess + plan.cube[0].sum() + plan.order[-1]

    def price(self, plan, item):
        return self.prices[item, plan.pick[item]]


class Edited(Mixed):
    """With heuristics of its own, of all four types."""

    @hyflex.mutation(intensity=True)
    def scribble(self, plan, rng):
        for _ in range(1 + int(3 * self.intensity_of_mutation)):
            one, other = rng.integers(self.size), rng.integers(self.size)
            plan.pick[one] = rng.integers(self.values)
            plan.grid[other, rng.integers(self.days)] = plan.pick[one]
            plan.order[one], plan.order[other] = plan.order[other], plan.order[one]
            plan.routes.move(one, rng.integers(self.vans), -rng.integers(2))

    @hyflex.ruin_recreate(parameters=[hyflex.Parameter("share", 0, 1, 0.5)])
    def unload(self, plan, rng, share):
        van = rng.integers(self.vans)
        plan.routes[0], plan.routes[van] = plan.routes[van], plan.routes[0][::-1]
        for item in plan.routes[van]:
            if rng.random() < share and plan.length[van] > plan.length[-1]:
                plan.routes.move(item, self.vans - 1)

    @hyflex.local_search
    def repoint(self, plan, rng):
        for item in range(self.size):
            cost, old = self.cost(plan), plan.pointer[item]
            plan.pointer[item] = rng.integers(self.size)
            if self.cost(plan) > cost:
                plan.pointer[item] = old

    @hyflex.crossover
    def borrow(self, plan, partner, rng):
        for item in range(self.size):
            plan.order[item] = partner.order[item]
            plan.pick[item] = partner.pick[item]
        for van in range(self.vans):
            plan.routes[van] = partner.routes[van]


class PlainEdited(Edited):
    plain = True


class Tour(hyflex.Model):
    """One order, and whole numbers."""

    def __init__(self, seed, size=None):
        random = np.random.default_rng(seed)
        size = size or int(random.integers(1, 25))
        self.apart = random.integers(100, size=(size, size))
        self.order = hyflex.Order(size, near=self.apart if seed % 2 else None)
        for place in range(0, size * (seed % 3 == 0), 4):
            self.order.pin(place, size - 1 - place)

    @hyflex.minimise(over="order")
    def leg(self, plan, place):
        return self.apart[plan.order[place - 1], plan.order[place]]


class Rounds(hyflex.Model):
    """Lists alone, which are long enough for every move."""

    def __init__(self, seed, size=None):
        random = np.random.default_rng(seed)
        self.stops, vans = size or int(random.integers(1, 30)), random.integers(1, 6)
        self.apart = random.integers(100, size=(self.stops, self.stops))
        self.routes = hyflex.Lists(self.stops, vans, seed % 4 < 2, self.apart if seed % 2 else None)
        for stop in range(0, self.stops * (seed % 3 == 0), 4):
            self.routes.pin(stop, random.integers(-self.routes.optional, vans))

    @hyflex.minimise(over="routes")
    def driven(self, plan, van):
        here = length = 0
        for stop in plan.routes[van]:
            here, length = stop, length + self.apart[here, stop]
        return length

    @hyflex.hard(over="routes")
    def crowded(self, plan, van):
        return max(0, len(plan.routes[van]) - 8)

    @hyflex.maximise(over="stops", weight=40)
    def served(self, plan, stop):
        return plan.routes.list_of(stop) >= 0
