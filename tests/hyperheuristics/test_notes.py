"""The series that the built-in methods add to a run's log."""

import pytest

import hyflex
from hyperheuristics import create
from tests.hyperheuristics.toys import Bits


@pytest.mark.parametrize(
    ("name", "parameters", "series"),
    [
        ("single_stage", {"acceptance": "simulated_annealing"}, ["temperature"]),
        ("lahc", {"length": 5}, ["threshold"]),
        ("mshh", {}, ["stage", "threshold"]),
    ],
)
def test_a_method_notes_its_state_without_changing_its_run(name, parameters, series):
    logged, quiet = (
        hyflex.solve(Bits(), create(name, parameters), steps=300, seed=1, log=log)
        for log in (True, False)
    )
    assert logged.trace == quiet.trace
    assert logged.log[series].nunique().min() > 1
