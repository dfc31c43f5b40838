"""Domains closer to practice: penalties at several scales, decoders, and moves of unequal worth."""

import numpy as np

import hyflex
from benchmarks.yardstick.assignments import Loading, SmallAssignment
from benchmarks.yardstick.base import Small, SmallOrder, random_graph


class Sessions(SmallAssignment):
    """Put meetings in time slots. A clash is dear, and a late slot costs a little."""

    size, options = 400, 14

    def __init__(self):
        self.graph = random_graph(self.size, 8000, 21)
        self.urgency = np.random.default_rng(22).integers(1, 10, self.size)

    def trouble(self, slots, meeting):
        total = 0
        for other in self.graph.of(meeting):
            gap = abs(slots[meeting] - slots[other])
            total += 10_000 * (gap == 0) + 3 * (gap == 1)
        return total

    def total(self, solution):
        total = 0.0
        for meeting in range(self.size):
            total += self.trouble(solution.values, meeting) / 2
            total += self.urgency[meeting] * solution.values[meeting]
        return total

    def put(self, solution, meeting, slot):
        solution.cost += self.urgency[meeting] * (slot - solution.values[meeting])
        solution.cost -= self.trouble(solution.values, meeting)
        solution.values[meeting] = slot
        solution.cost += self.trouble(solution.values, meeting)

    swap_meetings = hyflex.mutation(SmallAssignment.swap)


class Depots(Loading):
    """Serve customers from depots that have an opening price and a capacity."""

    size, options, sums = 150, 20, 20
    opening, capacity, penalty = 600, 260, 40

    def __init__(self):
        random = np.random.default_rng(23)
        customers, depots = random.random((self.size, 1, 2)), random.random((self.options, 2))
        self.distance = np.rint(300 * np.linalg.norm(customers - depots, axis=2))
        self.demand = random.integers(5, 36, self.size)

    def upkeep(self, load):
        return self.opening * (load > 0) + self.penalty * max(0, load - self.capacity)

    def add(self, solution, customer, sign):
        depot = solution.values[customer]
        solution.cost += sign * self.distance[customer, depot] - self.upkeep(solution.sums[depot])
        solution.sums[depot] += sign * self.demand[customer]
        solution.cost += self.upkeep(solution.sums[depot])

    swap_customers = hyflex.mutation(SmallAssignment.swap)


class Independent(Small):
    """Choose heavy nodes of which no two are neighbours. One move mends what it breaks."""

    size = 1500

    def __init__(self):
        self.graph = random_graph(self.size, 12_000, 24)
        self.weights = np.random.default_rng(25).integers(1, 200, self.size)

    def clashes(self, values, node):
        count = 0
        for other in self.graph.of(node):
            count += values[other]
        return count

    def total(self, solution):
        total = 0.0
        for node in range(self.size):
            clashes = self.clashes(solution.values, node)
            total += solution.values[node] * (500 * clashes - self.weights[node])
        return total

    def toggle(self, solution, node):
        solution.values[node] ^= 1
        price = 1000 * self.clashes(solution.values, node) - self.weights[node]
        solution.cost += (2 * solution.values[node] - 1) * price

    @hyflex.mutation
    def flip(self, solution, rng):
        self.toggle(solution, rng.integers(self.size))

    @hyflex.ruin_recreate
    def push_in(self, solution, rng):
        node = rng.integers(self.size)
        for other in self.graph.of(node):
            if solution.values[other]:
                self.toggle(solution, other)
        self.toggle(solution, node)


class WholeOrder(SmallOrder):
    """An order that is evaluated whole after each move."""

    def exchange(self, solution, one, other):
        order = solution.values
        order[one], order[other] = order[other], order[one]

    @hyflex.mutation
    def insert(self, solution, rng):
        source, destination = rng.integers(self.size), rng.integers(self.size)
        step = 1 if source < destination else -1
        for place in range(source, destination, step):
            self.exchange(solution, place, place + step)
        self.refresh(solution)


class Line(WholeOrder):
    """Jobs pass ten machines in one order, and each should end early. It has a local search."""

    size, sums = 50, 10

    def __init__(self):
        self.times = np.random.default_rng(26).integers(1, 100, (self.size, self.sums))

    def total(self, solution):
        total, free = 0.0, solution.sums
        for job in solution.values:
            now = 0
            for machine in range(self.sums):
                now = free[machine] = max(now, free[machine]) + self.times[job, machine]
            total += now
        return total

    @hyflex.local_search
    def try_swaps(self, solution, rng):
        for _ in range(20 + int(100 * self.depth_of_search)):
            one, other, cost = rng.integers(self.size), rng.integers(self.size), solution.cost
            self.exchange(solution, one, other)
            self.refresh(solution)
            if solution.cost > cost:
                self.exchange(solution, one, other)
                self.refresh(solution)


class Tasks(WholeOrder):
    """A decoder starts each task as early as a shared crew allows. Each step is slow."""

    size, sums = 60, 400
    crew = 20

    def __init__(self):
        random = np.random.default_rng(27)
        self.lengths, self.needs, self.weights = random.integers(1, (7, 14, 9), (self.size, 3)).T

    def total(self, solution):
        total, busy = 0.0, solution.sums
        for task in solution.values:
            start = end = 0
            while end - start < self.lengths[task]:
                end += 1
                if busy[end - 1] + self.needs[task] > self.crew:
                    start = end
            for moment in range(start, end):
                busy[moment] += self.needs[task]
            total += self.weights[task] * end
        return total

    @hyflex.mutation
    def swap_some(self, solution, rng):
        for _ in range(1 + int(10 * self.intensity_of_mutation)):
            self.exchange(solution, rng.integers(self.size), rng.integers(self.size))
        self.refresh(solution)


class Repairman(WholeOrder):
    """Visit customers so that their waits add up to little. One of its moves is of no use."""

    size = 70

    def __init__(self):
        points = np.random.default_rng(28).random((self.size, 2))
        self.distance = np.rint(1000 * np.linalg.norm(points[:, None] - points, axis=2))

    def total(self, solution):
        total = now = 0.0
        last = 0
        for customer in solution.values:
            now, last = now + self.distance[last, customer], customer
            total += now
        return total

    @hyflex.mutation
    def scramble(self, solution, rng):
        start = rng.integers(self.size - 10)
        for place in range(1, 10):
            self.exchange(solution, start + place, start + rng.integers(place + 1))
        self.refresh(solution)
