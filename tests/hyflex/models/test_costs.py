"""Every step of every heuristic gives the cost that an independent evaluation does."""

import pytest

import hyflex
from tests.hyflex.models.mixed import Edited, Mixed, PlainEdited, Rounds, Tour
from tests.hyflex.models.reference import check_cost, walk


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", [Edited, Tour, Rounds])
def test_every_step_of_a_random_model(kind, seed):
    walk(kind(seed), seed)


@pytest.mark.parametrize("seed", range(5))
def test_every_step_of_a_plain_model(seed):
    walk(PlainEdited(seed), seed, rounds=1)


@pytest.mark.parametrize("kind", [Edited, PlainEdited, Tour, Rounds])
def test_a_model_of_one_item(kind):
    walk(kind(2, size=1), 0, rounds=1)


@pytest.mark.parametrize("seed", range(6))
def test_floats_do_not_drift_in_a_long_run(seed):
    model = Mixed(seed, size=8)
    result = hyflex.solve(model, steps=60, seed=seed)
    check_cost(model, result.solution, result.cost)


@pytest.mark.parametrize("model", [Edited(1), PlainEdited(1, 2), Tour(3), Rounds(9)], ids=type)
def test_the_contract(model):
    hyflex.check_domain(model, steps=40 if model.plain else 150)
