"""Experiments from a dict, with classes and objects in the place of names."""

import copy
import time
from pathlib import Path

import numpy as np
import pytest

import experiments
from hyflex import HyperHeuristic, InputError
from hyperheuristics import LAHC, SingleStage
from hyperheuristics.acceptance import Naive
from tests.experiments.my_ideas import Descent, Partition

pytestmark = pytest.mark.usefixtures("study", "no_report")


def config(*methods, problems=(Partition,), **keys):
    return {"budget": {"steps": 20}, "problems": problems, "hyperheuristics": methods} | keys


def run(given):
    return experiments.run_experiment(given, "out", workers=1)[1:]


def test_names_classes_and_objects_give_the_same_runs():
    given = config(
        *("lahc", {"use": LAHC, "label": "class"}, {"use": LAHC(), "label": "object"}),
        {"use": SingleStage, "acceptance": Naive(0.5), "label": "part"},
        {"use": "single_stage", "acceptance": "naive", "label": "named part"},
        problems=[{"domain": Partition, "instances": [Path("a.txt")], "scale": np.int64(2)}],
    )
    before = copy.copy(given["problems"][0])
    assert run(given) == (0, 5, 0)
    traces = experiments.load_traces("out").groupby("hyper_heuristic")["cost"].apply(list)
    assert traces["lahc"] == traces["class"] == traces["object"]
    assert traces["part"] == traces["named part"]
    assert (run(given), given["problems"][0]) == ((5, 0, 0), before)


def test_objects_are_known_by_their_state_and_their_solutions_can_be_read():
    problems = [Partition("a.txt"), {"domain": Partition("b.txt"), "label": "second"}]
    assert run(config(Descent(1), Descent(2), problems=problems)) == (0, 4, 0)
    results = experiments.load_results("out")
    assert results["instance"].unique().tolist() == ["instance 1", "second"]
    assert results["hyper_heuristic"].unique().tolist() == ["Descent", "Descent 2"]
    best = experiments.load_best_solution("out", "Partition", "second")
    assert best.domain.evaluate(best.solution) == best.cost

    problems[0].weights[0] += 1
    with pytest.warns(UserWarning, match="3 earlier runs are set aside"):
        assert run(config(Descent(2), Descent(3), problems=problems)) == (1, 3, 0)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (config("lahc", rnus=2), r"config\['rnus'\]: .*did you mean 'runs'"),
        (config("lahc", {"use": Descent, "slak": 1}), r"\['hyperheuristics'\]\[1\]: .*'slack'"),
        (config({"use": Descent(), "slack": 1}), "an object takes no parameters"),
        (config(Partition), "Partition is not a hyper-heuristic"),
        (config("lahc", problems=[Descent()]), "Descent is not a domain"),
        (config("lahc", problems=[{"domain": Partition(), "scale": 2}]), "takes no options"),
        (config("lahc", problems=[{"domain": 7}]), "domain must be text"),
        (config("lahc", budget={"patience": 5}), "a length such as 5s or 1000steps"),
        ({1: 2}, "a key must be a word"),
        (["lahc"], "a file, a name or a dict"),
    ],
)
def test_a_mistake_is_named_with_its_place(given, message):
    with pytest.raises(InputError, match=message):
        run(given)


def test_timed_runs_that_got_little_processor_time_are_pointed_out():
    class Sleeper(HyperHeuristic):
        def solve(self, problem):
            problem.initialise_solution(0)
            time.sleep(0.1)

    with pytest.warns(UserWarning, match="of 'Sleeper', got only .* processor time"):
        run(config(Sleeper, budget={"seconds": 0.1}))


@pytest.mark.parametrize(
    ("budget", "column", "kept"),
    [
        ({"patience": "7 Steps"}, "patience", "7steps"),
        ({"cpu_seconds": 0.01}, "budget_cpu_seconds", 0.01),
    ],
)
def test_patience_and_processor_time_are_budgets(budget, column, kept):
    assert run(config(Descent, budget=budget)) == (0, 1, 0)
    row = experiments.load_results("out").iloc[0]
    assert (row["stopped_by"], row[column]) == (*budget, kept)
