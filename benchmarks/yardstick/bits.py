"""Domains of yes-or-no decisions."""

import numpy as np

import hyflex
from benchmarks.yardstick.base import Small, holders, random_graph


def distinct_rows(seed: int, rows: int, length: int, below: int) -> np.ndarray:
    random = np.random.default_rng(seed)
    return np.array([random.choice(below, length, replace=False) for _ in range(rows)])


class SpinGlass(Small):
    """Cut the positive edges of a sparse graph, and not the negative ones."""

    size = 3000

    def __init__(self):
        self.graph = random_graph(self.size, 4 * self.size, 1)

    def field(self, values, node):
        field = 0
        for other in self.graph.of(node):
            weight = 1 if (node * other + node + other) % 7 < 4 else -1
            field += weight if values[node] == values[other] else -weight
        return field

    def total(self, solution):
        total = 0
        for node in range(self.size):
            total += self.field(solution.values, node)
        return total / 4

    @hyflex.mutation
    def flip(self, solution, rng):
        node = rng.integers(self.size)
        solution.cost -= self.field(solution.values, node)
        solution.values[node] ^= 1


class Knapsacks(Small):
    """Pack items under ten capacities, with a steep penalty."""

    size, sums = 250, 11

    def __init__(self):
        random = np.random.default_rng(2)
        weights = random.integers(1, 1000, (self.size, 10))
        self.items = np.column_stack([weights, weights.mean(axis=1) + 500 * random.random(250)])
        self.items = self.items.astype(np.int64)
        self.capacities = weights.sum(axis=0) // 4

    def price(self, solution):
        excess = 0
        for kind in range(10):
            excess += max(0, solution.sums[kind] - self.capacities[kind])
        return 100.0 * excess - solution.sums[10]

    def add(self, solution, item, sign):
        for kind in range(11):
            solution.sums[kind] += sign * self.items[item, kind]

    def total(self, solution):
        for item in range(self.size):
            self.add(solution, item, solution.values[item])
        return self.price(solution)

    @hyflex.mutation
    def flip(self, solution, rng):
        item = rng.integers(self.size)
        solution.values[item] ^= 1
        self.add(solution, item, 2 * solution.values[item] - 1)
        solution.cost = self.price(solution)

    @hyflex.mutation
    def flip_two(self, solution, rng):
        self.flip(solution, rng)
        self.flip(solution, rng)


class Clauses(Small):
    """Random clauses of three literals, too many to satisfy: a landscape of plateaus."""

    size, sums = 1000, 6000

    def __init__(self):
        self.variables = distinct_rows(3, self.sums, 3, self.size)
        self.wanted = np.random.default_rng(4).integers(2, size=(self.sums, 3))
        self.clauses = holders(self.variables, self.size)

    def is_broken(self, values, clause):
        for place in range(3):
            if values[self.variables[clause, place]] == self.wanted[clause, place]:
                return False
        return True

    def total(self, solution):
        broken = 0.0
        for clause in range(self.sums):
            broken += self.is_broken(solution.values, clause)
        return broken

    @hyflex.mutation
    def flip(self, solution, rng):
        variable = rng.integers(self.size)
        for clause in self.clauses.of(variable):
            solution.cost -= self.is_broken(solution.values, clause)
        solution.values[variable] ^= 1
        for clause in self.clauses.of(variable):
            solution.cost += self.is_broken(solution.values, clause)


class Landscape(Small):
    """Kauffman's rugged NK landscape, with costs near a millionth."""

    size = 500

    def __init__(self):
        self.inputs = distinct_rows(5, self.size, 5, self.size)
        self.tables = np.random.default_rng(6).random((self.size, 32)) * 1e-8
        self.readers = holders(self.inputs, self.size)

    def part(self, values, number):
        pattern = 0
        for place in range(5):
            pattern = 2 * pattern + values[self.inputs[number, place]]
        return self.tables[number, pattern]

    def total(self, solution):
        total = 0.0
        for number in range(self.size):
            total += self.part(solution.values, number)
        return total

    @hyflex.mutation
    def flip(self, solution, rng):
        bit = rng.integers(self.size)
        for number in self.readers.of(bit):
            solution.cost -= self.part(solution.values, number)
        solution.values[bit] ^= 1
        for number in self.readers.of(bit):
            solution.cost += self.part(solution.values, number)


class Cover(Small):
    """Cover every element with cheap sets. It has a ruin and recreate."""

    size, sums = 2000, 400
    penalty = 1000

    def __init__(self):
        self.members = distinct_rows(7, self.size, 8, self.sums)
        self.prices = np.random.default_rng(8).integers(20, 100, self.size)
        self.covers = holders(self.members, self.sums)

    def total(self, solution):
        total = 0.0
        for chosen in range(self.size):
            total += solution.values[chosen] * self.prices[chosen]
            for element in self.members[chosen]:
                solution.sums[element] += solution.values[chosen]
        for element in range(self.sums):
            total += self.penalty * (solution.sums[element] == 0)
        return total

    def toggle(self, solution, chosen):
        solution.values[chosen] ^= 1
        sign = 2 * solution.values[chosen] - 1
        solution.cost += sign * self.prices[chosen]
        for element in self.members[chosen]:
            solution.cost -= self.penalty * (solution.sums[element] == 0)
            solution.sums[element] += sign
            solution.cost += self.penalty * (solution.sums[element] == 0)

    @hyflex.mutation
    def flip(self, solution, rng):
        self.toggle(solution, rng.integers(self.size))

    @hyflex.ruin_recreate
    def replace_set(self, solution, rng):
        for dropped in self.covers.of(rng.integers(self.sums)):
            if solution.values[dropped]:
                self.toggle(solution, dropped)
                for element in self.members[dropped]:
                    if solution.sums[element] == 0:
                        self.toggle(solution, self.covers.draw(element, rng))
                return


class Autocorrelation(Small):
    """Binary sequences of low autocorrelation: nearly a golf course."""

    size = sums = 80

    def total(self, solution):
        total = 0.0
        for lag in range(1, self.size):
            for place in range(self.size - lag):
                solution.sums[lag] += 1 - 2 * (
                    solution.values[place] ^ solution.values[place + lag]
                )
            total += solution.sums[lag] ** 2
        return total

    @hyflex.mutation
    def flip(self, solution, rng):
        place, values = rng.integers(self.size), solution.values
        solution.cost = 0.0
        for lag in range(1, self.size):
            for other in (place - lag, place + lag):
                if 0 <= other < self.size:
                    solution.sums[lag] -= 2 - 4 * (values[place] ^ values[other])
            solution.cost += solution.sums[lag] ** 2
        values[place] ^= 1
