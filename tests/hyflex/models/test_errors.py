"""A faulty model or a bad start gets a message that says where and why."""

import inspect
import math

import numpy as np
import pytest

import hyflex
from hyflex import InputError
from hyflex.errors import CompileError
from tests.hyflex.models.mixed import Edited, Tour


class Faulty(hyflex.Model):
    """The data says which fault Bob's case has, and at which of his values."""

    def __init__(self, fault, when=(0, 1, 2)):
        self.fault, self.when = fault, np.isin(range(3), when)
        self.people, self.rooms = ["Ann", "Bob", "Cy"], 3
        self.prices = np.ones(3)
        self.room = hyflex.Choices(self.people, among=3)
        self.order = hyflex.Order(3)
        self.routes = hyflex.Lists(3, 2)

    def has(self, plan, person, fault):
        return self.fault == fault and person == 1 and self.when[plan.room[1]]

    @hyflex.total(over="people", groups="rooms")
    def guests(self, plan, person):
        return 7 if self.has(plan, person, 7) else plan.room[person], 1

    @hyflex.hard(over="people")
    def rule(self, plan, person):
        return -1 if self.has(plan, person, 8) else 0

    @hyflex.minimise(over="people")
    def price(self, plan, person):
        if self.has(plan, person, 0):
            return self.prices[person + 5]  # 0
        if self.has(plan, person, 1):
            return plan.room[person + 5]  # 1
        if self.has(plan, person, 2):
            return plan.guests[-4]  # 2
        if self.has(plan, person, 3):
            return plan.routes[0][5]  # 3
        if self.has(plan, person, 4):
            return plan.order.place_of(3)  # 4
        if self.has(plan, person, 5):
            return math.nan
        return math.inf if self.has(plan, person, 6) else plan.room[person]

    @hyflex.mutation
    def spoil(self, plan, rng):
        if self.fault == 10:
            plan.room[0] = 3
        elif self.fault == 11:
            plan.order[0] = plan.order[1]
        elif self.fault == 12:
            plan.routes.move(0, -1)
        elif self.fault == 13:
            plan.routes[0] = np.array([0, 1, 2, 2])


class PlainFaulty(Faulty):
    plain = True


START = {"room": [0, 0, 0], "order": [0, 1, 2], "routes": [[0], [1, 2]]}
both_ways = pytest.mark.parametrize("kind", [Faulty, PlainFaulty])


def line_of(function, text):
    lines, first = inspect.getsourcelines(function)
    return first + next(number for number, line in enumerate(lines) if text in line)


@both_ways
@pytest.mark.parametrize("when", [(0, 1, 2), (2,)], ids=["always", "later"])
@pytest.mark.parametrize("fault", range(5))
def test_a_read_out_of_range(kind, fault, when):
    line = line_of(Faulty, f"# {fault}")
    with pytest.raises(IndexError, match=rf"(?s)price\[Bob\].*out of bounds.*line {line}\b"):
        hyflex.solve(kind(fault, when), steps=200, seed=1)


@both_ways
@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (5, r"price\[Bob\] returned NaN"),
        (6, r"price\[Bob\] returned inf"),
        (7, r"guests\[Bob\] returned the group 7"),
        (8, r"rule\[Bob\] returned -1"),
    ],
)
def test_a_bad_result(kind, fault, words):
    with pytest.raises(InputError, match=rf"(?s){words}.*test_errors.py\", line \d+"):
        hyflex.solve(kind(fault, (2,)), steps=200, seed=1)
    with pytest.raises(InputError, match=words):
        kind(fault).evaluate(START)


@both_ways
@pytest.mark.parametrize("fault", range(10, 14))
def test_a_heuristic_that_spoils_a_decision_is_named_and_loses_nothing(kind, fault):
    model = kind(fault)
    cost = model.set_solution(0, START)
    with pytest.raises(InputError, match="spoil"):
        model.apply_heuristic(model.number_of_heuristics - 1, 0, 1)
    assert model.get_cost(0) == cost
    assert model.apply_heuristic(0, 0, 1) == model.evaluate(model.get_solution(1))


def set_cell(self, plan, item):
    plan.pick[item] = 0
    return 0


def set_in_row(self, plan, item):
    plan.grid[item][0] = 0
    return 0


def set_in_list(self, plan, item):
    plan.routes[0][0] = 0
    return 0


def set_decision(self, plan, item):
    plan.pick = 0
    return 0


def model_with(function, over="items", plain=False):
    class Small(hyflex.Model):
        def __init__(self):
            self.items, self.plain = 2, plain
            self.pick, self.grid = hyflex.Choices(2, 2), hyflex.Choices((2, 2), 2)
            self.routes = hyflex.Lists(2, 1)

        term = hyflex.minimise(over=over)(function)

    return Small()


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("function", [set_cell, set_in_row, set_in_list, set_decision])
def test_a_term_that_writes_to_the_plan(function, plain):
    line = function.__code__.co_firstlineno + 1
    with pytest.raises((InputError, CompileError), match="may only read the plan") as caught:
        hyflex.solve(model_with(function, plain=plain), steps=5)
    assert "Small.term[0]" in str(caught.value)
    assert f"line {line}" in str(caught.value)


def test_a_write_that_the_first_solution_never_reaches():
    def seldom(self, plan, item):
        if plan.pick[0] == 1:
            plan.pick[item] = 0
        return 0

    line = seldom.__code__.co_firstlineno + 2
    with pytest.raises(CompileError, match=rf"(?s)seldom.*only read the plan.*line {line}"):
        hyflex.solve(model_with(seldom), steps=5)


def test_a_decision_that_is_read_from_self():
    def from_self(self, plan, item):
        return self.pick[item]

    with pytest.raises(CompileError, match="from plan, not from self"):
        hyflex.solve(model_with(from_self), steps=5)


def test_a_missing_attribute_in_over():
    with pytest.raises(InputError, match=r"(?s)Small.term names 'itens'.*items.*line \d+"):
        hyflex.solve(model_with(set_cell, over="itens"), steps=5)


def test_a_term_with_the_wrong_arguments():
    with pytest.raises(InputError, match=r"set_cell must take \(self, plan\)"):
        hyflex.hard(set_cell)


@pytest.mark.parametrize(
    ("decision", "pins", "words"),
    [
        (lambda: hyflex.Choices(["a", "b"], 3), [("b", 1), (1, 2)], r"\[b\].*pinned to 1"),
        (lambda: hyflex.Choices(1, [[True, False]]), [(0, 1)], "among does not allow"),
        (lambda: hyflex.Choices(2, 3), [(2, 0)], "from 0 to 1, not 2"),
        (lambda: hyflex.Choices((2, 2), 3), [(0, 0)], "2 indices"),
        (lambda: hyflex.Order(3), [(0, 1), (2, 1)], "pinned to the place 0"),
        (lambda: hyflex.Order(3), [(0, 1), (0, 2)], "1 is pinned there"),
        (lambda: hyflex.Lists(3, 2), [(0, 1), (0, 0)], "pinned to the list 1"),
        (lambda: hyflex.Lists(3, 2), [(0, -1)], "from 0 to 1, not -1"),
    ],
)
def test_a_bad_pin(decision, pins, words):
    decision = decision()
    for pin in pins[:-1]:
        decision.pin(*pin)
    with pytest.raises(InputError, match=words):
        decision.pin(*pins[-1])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: hyflex.Choices(["a", "b"], [[1, 0], [0, 0]]), r"\[b\] no allowed value"),
        (lambda: hyflex.Choices(3, np.ones((2, 2), bool)), "shape"),
        (lambda: hyflex.Choices(3, 0), "among"),
        (lambda: hyflex.Choices((10**5, 10**5), 2), "at most 20,000,000"),
        (lambda: hyflex.Order(10**12), "at most 20,000,000"),
        (lambda: hyflex.Lists(10**6, 10**6), "items times lists"),
        (lambda: hyflex.Order(3, near=np.ones((4, 4))), "near"),
    ],
)
def test_a_bad_decision(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_too_many_cases_are_refused_before_allocating():
    model = model_with(set_cell)
    model.items = 10**12
    with pytest.raises(InputError, match="the limit is 30,000,000"):
        hyflex.solve(model, steps=1)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"room": [0, 3, 0]}, r"room\[Bob\] must be from 0 to 2, not 3"),
        ({"room": [0, 0]}, r"shape \(3,\)"),
        ({"room": [0, 0.5, 0]}, "whole numbers"),
        ({"order": [0, 0, 1]}, "order has the item 0 2 times"),
        ({"routes": [[0], [1]]}, "routes has the item 2 0 times"),
        ({"routes": [[0, 1, 2]]}, "2 lists"),
        ({"rooms": [0, 0, 0]}, "no decision 'rooms'"),
    ],
)
def test_a_bad_start(change, words):
    with pytest.raises(InputError, match=words):
        hyflex.solve(Faulty(-1), start=START | change, steps=1)


def test_a_start_with_a_value_that_is_not_allowed():
    model = Edited(1)
    model.pick = hyflex.Choices(model.size, np.tile(np.arange(model.values) > 0, (model.size, 1)))
    start = hyflex.solve(model, steps=1).solution
    start.pick[0] = 0
    assert "pick[0] is 0, which among does not allow" in model.violations(start)
    with pytest.raises(InputError, match="among does not allow"):
        hyflex.solve(model, start=start, steps=1)


def test_a_start_of_the_wrong_type():
    with pytest.raises(InputError, match="a dict with the keys order"):
        hyflex.solve(Tour(1, size=3), start=[0, 1, 2], steps=1)


@pytest.mark.parametrize("is_plain", [False, True])
def test_a_write_to_the_copy_of_a_list_is_refused(is_plain):
    class Careless(hyflex.Model):
        plain = is_plain

        def __init__(self):
            self.routes = hyflex.Lists(4, 1)

        @hyflex.minimise
        def first(self, plan):
            return plan.routes[0][0]

        @hyflex.mutation
        def swap_ends(self, plan, rng):
            plan.routes[0][0], plan.routes[0][-1] = plan.routes[0][-1], plan.routes[0][0]

    with pytest.raises(InputError, match=r"Careless.swap_ends writes to a copy") as caught:
        hyflex.solve(Careless(), steps=1)
    line = int(str(caught.value).rpartition("line ")[2])
    assert "plan.routes[0][-1] =" in inspect.findsource(Careless)[0][line - 1]
