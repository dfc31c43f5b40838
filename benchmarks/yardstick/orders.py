"""Domains whose solution is a permutation."""

import numpy as np

import hyflex
from benchmarks.yardstick.base import SmallOrder, random_graph


class Tour(SmallOrder):
    """A tour of points in the unit square, with blind reversals."""

    size = 300

    def __init__(self):
        points = np.random.default_rng(13).random((self.size, 2))
        self.distance = np.linalg.norm(points[:, None] - points, axis=2)

    def total(self, solution):
        length = 0.0
        for place in range(self.size):
            length += self.distance[solution.values[place - 1], solution.values[place]]
        return length

    @hyflex.mutation
    def reverse(self, solution, rng):
        one, other, tour = rng.integers(1, self.size), rng.integers(1, self.size), solution.values
        low, high = min(one, other), max(one, other)
        before, after = tour[low - 1], tour[(high + 1) % self.size]
        solution.cost += self.distance[before, tour[high]] + self.distance[tour[low], after]
        solution.cost -= self.distance[before, tour[low]] + self.distance[tour[high], after]
        while low < high:
            tour[low], tour[high] = tour[high], tour[low]
            low, high = low + 1, high - 1


class Facilities(SmallOrder):
    """Quadratic assignment, with costs near a billion."""

    size = 60

    def __init__(self):
        random = np.random.default_rng(14)
        self.flow, self.distance = (
            upper + upper.T for upper in np.triu(random.integers(1000, size=(2, 60, 60)), 1)
        )

    def total(self, solution):
        total, sites = 0.0, solution.values
        for one in range(self.size):
            for other in range(self.size):
                total += self.flow[one, other] * self.distance[sites[one], sites[other]]
        return total

    @hyflex.mutation
    def swap(self, solution, rng):
        one, other, sites = rng.integers(self.size), rng.integers(self.size), solution.values
        change = 0
        for third in range(self.size):
            if third != one and third != other:
                flow = self.flow[one, third] - self.flow[other, third]
                there = sites[third]
                change += flow * (
                    self.distance[sites[other], there] - self.distance[sites[one], there]
                )
        solution.cost += 2 * change
        sites[one], sites[other] = sites[other], sites[one]


class Tardiness(SmallOrder):
    """Weighted tardiness with set-up times, evaluated whole. It has a local search."""

    size = 80

    def __init__(self):
        random = np.random.default_rng(15)
        self.times = random.integers(50, 150, self.size) + random.integers(50, size=(80, 80))
        self.weights = random.integers(1, 10, self.size)
        self.due = random.integers(2000, 6000, self.size)

    def total(self, solution):
        total = now = last = 0
        for job in solution.values:
            now, last = now + self.times[last, job], job
            total += self.weights[job] * max(0, now - self.due[job])
        return float(total)

    def shift(self, solution, source, destination):
        order, step = solution.values, 1 if source < destination else -1
        for place in range(source, destination, step):
            order[place], order[place + step] = order[place + step], order[place]
        solution.cost = self.total(solution)

    @hyflex.mutation
    def insert(self, solution, rng):
        self.shift(solution, rng.integers(self.size), rng.integers(self.size))

    @hyflex.local_search
    def swap_neighbours(self, solution, rng):
        for place in range(self.size - 1):
            cost = solution.cost
            self.shift(solution, place, place + 1)
            if solution.cost > cost:
                self.shift(solution, place, place + 1)


class Arrangement(SmallOrder):
    """Put a graph's nodes on a line, so that its edges are short."""

    size = 400

    def __init__(self):
        self.graph = random_graph(self.size, 800, 16)

    def stretch(self, places, node):
        total = 0
        for other in self.graph.of(node):
            total += abs(places[node] - places[other])
        return total

    def total(self, solution):
        total = 0
        for node in range(self.size):
            total += self.stretch(solution.values, node)
        return total / 2

    @hyflex.mutation
    def swap(self, solution, rng):
        one, other, places = rng.integers(self.size), rng.integers(self.size), solution.values
        solution.cost -= self.stretch(places, one) + self.stretch(places, other)
        places[one], places[other] = places[other], places[one]
        solution.cost += self.stretch(places, one) + self.stretch(places, other)
