"""A second evaluation of any model, on ordinary arrays, and a walk that compares each step."""

import itertools
import math
from types import SimpleNamespace

import numpy as np
import pytest

import hyflex
from hyflex.models.terms import Role

SLOTS = 4


class Permutation(np.ndarray):
    def place_of(self, item):
        return self.tolist().index(item)


class Rows(list):
    def list_of(self, item):
        return next((number for number, row in enumerate(self) if item in row), -1)


def plan_of(model, solution):
    """Return the decisions, after checking that they keep their pins and allowed values."""
    plan = SimpleNamespace()
    for name, decision in vars(model).items():
        if isinstance(decision, hyflex.Choices):
            value = getattr(solution, name)
            cells = value.ravel()
            assert 0 <= cells.min() <= cells.max() < decision.options.size
            assert decision.allowed is None or decision.allowed[range(len(cells)), cells].all()
            find = cells.item
        elif isinstance(decision, hyflex.Order):
            value = getattr(solution, name).view(Permutation)
            assert sorted(value.tolist()) == list(range(decision.size))
            find = value.place_of
        elif isinstance(decision, hyflex.Lists):
            value = Rows(getattr(solution, name))
            items = np.concatenate(value).tolist()
            assert len(set(items)) == len(items)
            assert decision.optional or len(items) == decision.size
            find = value.list_of
        else:
            continue
        assert {index: find(index) for index in decision.pins} == decision.pins
        setattr(plan, name, value)
    return plan


def shape_of(model, names):
    counts = (getattr(model, name) for name in names)
    return tuple(len(count) if hasattr(count, "__len__") else count for count in counts)


def work_out(model, solution):
    """Return the plan with its totals, the weighted soft terms, and the violation."""
    plan, soft, violation = plan_of(model, solution), 0, 0
    for name, term in sorted(model._terms.items(), key=lambda pair: not pair[1].is_read):
        shape = shape_of(model, term.over)
        cases = itertools.product(*map(range, shape))
        answers = [term.function(model, plan, *case) for case in cases]
        if term.role is Role.DERIVED:
            setattr(plan, name, np.reshape(answers, shape)[()])
        elif term.role is Role.TOTAL and term.groups:
            sums = np.zeros(shape_of(model, term.groups))
            for group in np.ndindex(sums.shape):
                sums[group] = math.fsum(each[-1] for each in answers if each[:-1] == group)
            setattr(plan, name, sums)
        elif term.role is Role.TOTAL:
            setattr(plan, name, math.fsum(answers))
        elif term.role is Role.HARD:
            violation += math.fsum(answers)
        else:
            soft += term.weight * math.fsum(answers)
    return plan, soft, violation


def check_cost(model, solution, cost):
    plan, soft, violation = work_out(model, solution)
    if violation:
        assert cost / 1e30 - 1 == pytest.approx(violation, abs=1e-7)
    else:
        assert cost == pytest.approx(soft, abs=1e-9)
    assert cost == model.evaluate(solution)
    for name in vars(plan).keys() - vars(model).keys():
        np.testing.assert_allclose(getattr(solution, name), getattr(plan, name), atol=1e-9)


def walk(model, seed, rounds=2):
    """Apply every heuristic between random slots, as a method might, and check each result."""
    random = np.random.default_rng(seed)
    model.seed(seed)
    model.set_memory_size(SLOTS)
    for slot in range(SLOTS):
        cost = model.initialise_solution(slot)
        check_cost(model, model.get_solution(slot), cost)
    source = 0
    for heuristic in random.permutation(rounds * list(range(model.number_of_heuristics))):
        model.intensity_of_mutation = random.choice([0, 0, 0.3, 1])
        model.depth_of_search = 0
        destination, partner, other = random.integers(SLOTS, size=3)
        cost = model.apply_heuristic(heuristic, source, destination, partner)
        check_cost(model, model.get_solution(destination), cost)
        # The next step keeps this one, rejects it, or goes elsewhere.
        source = random.choice([destination, source, other])
        if random.random() < 0.1:
            assert model.set_solution(other, model.get_solution(destination)) == cost
