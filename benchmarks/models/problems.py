"""The models that are measured, as a user would write them."""

import numpy as np

import hyflex


class Assignment(hyflex.Model):
    """Generalised assignment: each job goes to an agent, within the agents' limits."""

    def __init__(self, prices, needs, limits):
        self.prices, self.needs, self.limits = prices, needs, limits
        self.agents, self.jobs = prices.shape
        self.agent = hyflex.Choices(self.jobs, among=self.agents)

    @hyflex.total(over="jobs", groups="agents")
    def load(self, plan, job):
        return plan.agent[job], self.needs[plan.agent[job], job]

    @hyflex.hard(over="agents")
    def overload(self, plan, agent):
        return max(0, plan.load[agent] - self.limits[agent])

    @hyflex.minimise(over="jobs")
    def price(self, plan, job):
        return self.prices[plan.agent[job], job]


class Layout(hyflex.Model):
    """Quadratic assignment, with a term for each pair."""

    def __init__(self, flows, distances):
        self.flows, self.distances = flows, distances
        self.pairs = np.argwhere(np.triu(flows + flows.T, 1))
        self.site = hyflex.Order(len(flows))

    @hyflex.minimise(over="pairs")
    def traffic(self, plan, pair):
        one, other = self.pairs[pair, 0], self.pairs[pair, 1]
        return 2 * self.flows[one, other] * self.distances[plan.site[one], plan.site[other]]


class Deliveries(hyflex.Model):
    """Capacitated routing. The last row of `distance` is the depot."""

    def __init__(self, distance, demand, capacity, vans):
        self.distance, self.demand, self.capacity = distance, demand, capacity
        self.routes = hyflex.Lists(len(demand), vans, near=distance[:-1, :-1])

    @hyflex.minimise(over="routes")
    def driven(self, plan, van):
        here, length = -1, 0
        for stop in plan.routes[van]:
            here, length = stop, length + self.distance[here, stop]
        return length + self.distance[here, -1]

    @hyflex.hard(over="routes")
    def overload(self, plan, van):
        load = 0
        for stop in plan.routes[van]:
            load += self.demand[stop]
        return max(0, load - self.capacity)


class Conference(hyflex.Model):
    """A slot and a room for each talk, in a generated conference that fills 90% of them."""

    def __init__(self, talks, seed=0):
        random = np.random.default_rng(seed)
        self.talks, self.slots = talks, round(talks**0.5 * 1.1)
        self.rooms = int(np.ceil(talks / 0.9 / self.slots))
        self.audience = random.lognormal(4, 0.7, talks).astype(int)
        self.seats = np.sort(random.lognormal(3.9, 0.6, self.rooms).astype(int))
        pairs = random.integers(talks, size=(4 * talks, 2))
        self.clashes = pairs[pairs[:, 0] != pairs[:, 1]]
        self.slot = hyflex.Choices(self.talks, among=self.slots)
        self.room = hyflex.Choices(self.talks, among=self.rooms)

    @hyflex.total(over="talks", groups=("slots", "rooms"))
    def booked(self, plan, talk):
        return plan.slot[talk], plan.room[talk], 1

    @hyflex.hard(over=("slots", "rooms"))
    def double_booking(self, plan, slot, room):
        return max(0, plan.booked[slot, room] - 1)

    @hyflex.hard(over="clashes")
    def speaker_clash(self, plan, pair):
        return plan.slot[self.clashes[pair, 0]] == plan.slot[self.clashes[pair, 1]]

    @hyflex.maximise(over="talks")
    def seated(self, plan, talk):
        return min(self.audience[talk], self.seats[plan.room[talk]])
