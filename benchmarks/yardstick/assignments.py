"""Domains in which each thing takes one of several values."""

import numpy as np

import hyflex
from benchmarks.yardstick.base import Small, random_graph


class SmallAssignment(Small):
    """A subclass gives `put`, which sets one value and updates the cost."""

    @hyflex.mutation
    def change(self, solution, rng):
        self.put(solution, rng.integers(self.size), rng.integers(self.options))

    def swap(self, solution, rng):
        one, other = rng.integers(self.size), rng.integers(self.size)
        value = solution.values[one]
        self.put(solution, one, solution.values[other])
        self.put(solution, other, value)


class Loading(SmallAssignment):
    """A subclass gives `add`, which puts a thing's load on its place, or takes it off."""

    def total(self, solution):
        solution.cost = 0.0
        for thing in range(self.size):
            self.add(solution, thing, 1)
        return solution.cost

    def put(self, solution, thing, place):
        self.add(solution, thing, -1)
        solution.values[thing] = place
        self.add(solution, thing, 1)


class Balancing(Loading):
    """Spread jobs with three needs evenly over machines, with costs near a billion."""

    size, options, sums = 400, 40, 120

    def __init__(self):
        self.needs = np.random.default_rng(9).integers(1, 100_000, (self.size, 3))
        self.means = self.needs.sum(axis=0) // self.options

    def imbalance(self, solution, machine):
        total = 0.0
        for kind in range(3):
            total += (solution.sums[3 * machine + kind] - self.means[kind]) ** 2
        return total

    def add(self, solution, job, sign):
        machine = solution.values[job]
        solution.cost -= self.imbalance(solution, machine)
        for kind in range(3):
            solution.sums[3 * machine + kind] += sign * self.needs[job, kind]
        solution.cost += self.imbalance(solution, machine)

    def total(self, solution):
        for job in range(self.size):
            self.add(solution, job, 1)
        total = 0.0
        for machine in range(self.options):
            total += self.imbalance(solution, machine)
        return total

    swap_jobs = hyflex.mutation(SmallAssignment.swap)


class Clusters(SmallAssignment):
    """Group things that like each other. It has a local search."""

    size, options = 200, 12

    def __init__(self):
        upper = np.triu(np.random.default_rng(10).integers(-100, 101, (self.size, self.size)), 1)
        self.dislike = upper + upper.T

    def friction(self, values, thing, group):
        total = 0
        for other in range(self.size):
            total += self.dislike[thing, other] * (values[other] == group)
        return total

    def total(self, solution):
        total = 0
        for thing in range(self.size):
            total += self.friction(solution.values, thing, solution.values[thing])
        return total / 2

    def put(self, solution, thing, group):
        solution.cost -= self.friction(solution.values, thing, solution.values[thing])
        solution.cost += self.friction(solution.values, thing, group)
        solution.values[thing] = group

    @hyflex.local_search
    def climb(self, solution, rng):
        for _ in range(50 + int(500 * self.depth_of_search)):
            thing, cost = rng.integers(self.size), solution.cost
            group = solution.values[thing]
            self.put(solution, thing, rng.integers(self.options))
            if solution.cost > cost:
                solution.values[thing], solution.cost = group, cost


class Colouring(SmallAssignment):
    """Colour a graph with too few colours, and count the clashes."""

    size, options = 500, 10

    def __init__(self):
        self.graph = random_graph(self.size, 13_000, 11)

    def clashes(self, values, node):
        count = 0
        for other in self.graph.of(node):
            count += values[other] == values[node]
        return count

    def total(self, solution):
        total = 0
        for node in range(self.size):
            total += self.clashes(solution.values, node)
        return total / 2

    def put(self, solution, node, colour):
        solution.cost -= self.clashes(solution.values, node)
        solution.values[node] = colour
        solution.cost += self.clashes(solution.values, node)


class Agents(Loading):
    """Generalised assignment with tight capacities and a steep penalty."""

    size, options, sums = 200, 10, 10
    penalty = 50

    def __init__(self):
        random = np.random.default_rng(12)
        self.loads = random.integers(5, 26, (self.size, self.options))
        self.prices = random.integers(10, 51, (self.size, self.options))
        self.capacities = (0.8 * self.loads.sum(axis=0) / self.options).astype(np.int64)

    def add(self, solution, job, sign):
        agent = solution.values[job]
        solution.cost -= self.penalty * max(0, solution.sums[agent] - self.capacities[agent])
        solution.sums[agent] += sign * self.loads[job, agent]
        solution.cost += self.penalty * max(0, solution.sums[agent] - self.capacities[agent])
        solution.cost += sign * self.prices[job, agent]

    swap_jobs = hyflex.mutation(SmallAssignment.swap)
