"""The ways in which different people read a plan, and the data that they bring."""

import numba
import numpy as np
import pandas as pd
import pytest

import hyflex
from tests.hyflex.models.reference import walk


@numba.njit
def spread(values):
    return values.max() - values.min()


@hyflex.compiled
def twice_the_sum(values):
    return 2 * np.sum(values)


class Styles(hyflex.Model):
    def __init__(self):
        self.people, self.days = 5, 6
        self.prices = np.arange(5.0)
        self.teams = np.array([[0, 3], [1, 3], [2, 4]])
        self.pick = hyflex.Choices(self.people, among=3)
        self.grid = hyflex.Choices((self.people, self.days), among=3)
        self.order = hyflex.Order(self.people)
        self.routes = hyflex.Lists(self.people, 3, optional=True)

    @hyflex.total(over="people", groups="days")
    def count(self, plan, person):
        return plan.grid[person][1], plan.pick[person] == 1

    @hyflex.minimise(over="days")
    def columns(self, plan, day):
        return np.sum(plan.grid[:, day] == 1) ** 2 + plan.grid[1, day : day + 2].sum()

    @hyflex.minimise(over="people")
    def rows(self, plan, person):
        row = plan.grid[person]
        return sum(row) + np.count_nonzero(row[1:] != row[:-1]) + (0 in row)

    @hyflex.hard(over="teams")
    def selections(self, plan, team):
        return plan.pick[self.teams[team]].sum() == 0

    @hyflex.minimise
    def wholes(self, plan):
        gain = np.sum(plan.pick * self.prices) + max(plan.count) + plan.count.max()
        gain += (plan.pick == 2).any() + self.prices[plan.pick].sum() + plan.grid.shape[1]
        return gain + spread(plan.pick[:]) + twice_the_sum(plan.grid) + plan.pick.mean()

    @hyflex.maximise
    def loops(self, plan):
        gain, order = len(plan.routes) + len(plan.order), plan.order
        for place, item in enumerate(order):
            gain += place * item
        for one, other in zip(order[:-1], order[1:]):  # noqa: B905, RUF007
            gain += one < other
        for number, route in enumerate(plan.routes):
            gain += number * len(route) + (route[-1] if len(route) else 0)
        for route in plan.routes:
            gain += self.teams.ravel()[route].sum()
        return gain + sum([plan.pick[item] * item for item in plan.order])

    @hyflex.mutation
    def blocks(self, plan, rng):
        start = rng.integers(self.people)
        plan.order[start:] = plan.order[start:][::-1]
        plan.grid[start] = plan.grid[0]
        plan.grid[:, start] = plan.pick
        plan.pick[:start] = rng.integers(3)


class PlainStyles(Styles):
    plain = True


class Priced(hyflex.Model):
    def __init__(self, prices, items=4):
        self.prices, self.items = prices, items
        self.pick = hyflex.Choices(items, among=3)

    @hyflex.minimise(over="items")
    def price(self, plan, item):
        return self.prices[item][plan.pick[item]]


class Cover(hyflex.Model):
    def __init__(self, covers, pairs):
        self.covers, self.pairs = covers, pairs
        self.chosen = hyflex.Choices(4, among=2)

    @hyflex.hard(over="covers")
    def uncovered(self, plan, element):
        return not plan.chosen[self.covers[element]].any()

    @hyflex.hard(over="pairs")
    def rivals(self, plan, pair):
        one, other = self.pairs[pair]
        return plan.chosen[one] and plan.chosen[other]

    @hyflex.minimise(over="chosen")
    def used(self, plan, index):
        return plan.chosen[index]


PRICES = [[3, 1, 2], [0, 5, 5], [7, 8, 6], [1, 1, 9]]


def read_only(array):
    array.flags.writeable = False
    return array


@pytest.mark.parametrize("kind", [Styles, PlainStyles])
def test_the_plan_reads_and_writes_as_arrays_do(kind):
    walk(kind(), seed=1, rounds=1 if kind.plain else 5)


@pytest.mark.parametrize(
    "prices",
    [
        PRICES,
        tuple(map(tuple, PRICES)),
        np.array(PRICES, np.int32),
        np.array(PRICES, np.uint8),
        np.array(PRICES, np.float32),
        np.asfortranarray(PRICES),
        read_only(np.array(PRICES)),
        np.repeat(PRICES, 2, axis=1)[:, ::2],
        pd.DataFrame(PRICES, index=list("abcd")),
        pd.DataFrame(PRICES).convert_dtypes(),
    ],
)
def test_data_in_any_usual_form(prices):
    assert hyflex.solve(Priced(prices), steps=30, seed=1).cost == 8


@pytest.mark.parametrize(("pairs", "cost"), [([], 2), ([(0, 3)], 3)])
def test_ragged_and_empty_lists(pairs, cost):
    model = Cover([[0], [0, 1], [1, 3], (2, 3)], pairs)
    assert hyflex.solve(model, steps=30, seed=1).cost == cost


@pytest.mark.parametrize(
    "items", [range(4), list("abcd"), tuple("abcd"), np.array(list("abcd")), pd.RangeIndex(4)]
)
def test_labels_in_any_usual_form(items):
    table = hyflex.solve(Priced(PRICES, items), steps=30, seed=1).solution.to_frame("pick")
    assert table.index.tolist() == list(items)
