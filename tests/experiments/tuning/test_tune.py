"""Tuning from start to end, on a method whose best parameters are known."""

import csv
import sys

import pytest
import yaml

import experiments
from hyflex import InputError

pytest.importorskip("optuna")
pytestmark = pytest.mark.usefixtures("no_report")

BOWL = """
import hyflex

class Walk(hyflex.ProblemDomain):
    "The cost is `unit` for each step that is left out, with some noise."

    def __init__(self, unit):
        self.unit = float(unit)

    def create_solution(self, rng):
        return [200 + rng.random()]

    def evaluate(self, solution):
        return self.unit * solution[0]

    @hyflex.mutation
    def walk(self, solution, rng):
        solution[0] -= 1

class Bowl(hyflex.HyperHeuristic):
    search_space = {"x": {"low": 0, "high": 100}}

    def __init__(self, x=5.0, fails_above=100):
        self.x, self.fails_above = x, fails_above

    def solve(self, problem):
        problem.initialise_solution(0)
        assert self.x <= self.fails_above
        for _ in range(round(100 - abs(self.x - 70))):
            problem.apply_heuristic(0, 0, 0)
"""


@pytest.fixture
def config(study):
    def config(**tune):
        (study / "bowl.py").write_text(BOWL)
        keys = {
            "budget": {"steps": 200},
            "problems": [{"domain": "bowl.py:Walk", "instances": ["1e-3", "1", "1e9"]}],
            "test_problems": [{"domain": "bowl.py:Walk", "instances": ["1"]}],
            "tune": {"use": "bowl.py:Bowl", "trials": 20} | tune,
        }
        (study / "tune.yaml").write_text(yaml.safe_dump(keys))
        return study / "tune.yaml"

    return config


def test_the_winner_is_found_in_few_runs_tested_afresh_and_ready_to_run(
    config, hyflex_command, study, monkeypatch
):
    done = hyflex_command("tune", config(), "--out", "out", "--workers", 1)
    assert (done.status, "Tuned: x=" in done.out) == (0, True), done.err
    best = yaml.safe_load((study / "out/best.yaml").read_text())
    assert best["hyperheuristics"][0]["x"] == pytest.approx(70, abs=5)

    runs = experiments.load_results("out", set_aside=True)
    races, test = runs[~runs["in_config"]], runs[runs["in_config"]]
    assert races["hyper_heuristic"].nunique() == 20
    assert len(races) < 20 * 12 / 2
    assert races.groupby(["instance", "run"])["seed"].nunique().max() == 1
    assert not set(races["seed"]) & set(test["seed"])
    costs = test.groupby("hyper_heuristic")["cost"].agg(list)
    assert max(costs["tuned"]) < min(costs["default"])
    with open("out/trials.csv") as stream:
        assert float(next(csv.DictReader(stream))["x"]) == best["hyperheuristics"][0]["x"]

    monkeypatch.chdir("out")
    again = experiments.run_experiment("best.yaml", "again", workers=1)
    assert experiments.load_results(again.folder)["cost"].tolist() == costs["tuned"]


def test_a_tuning_resumes_and_does_not_depend_on_the_workers(config):
    first = experiments.tune(config(trials=8), "out", workers=1)
    longer = experiments.tune(config(trials=14), "out", workers=1)
    at_once = experiments.tune(config(trials=14), "other", workers=2)
    assert longer.parameters == at_once.parameters
    assert longer.kept + longer.made == at_once.made > longer.made
    assert longer.kept > first.made / 2
    assert experiments.tune(config(trials=14), "out", workers=1).made == 0


def test_a_candidate_that_fails_loses_and_a_small_space_runs_out(config):
    tuning = experiments.tune(config(space={"x": [10, 40, 70]}, fails_above=50), "out", workers=1)
    assert tuning.parameters == {"fails_above": 50, "x": 40}
    assert 0 < tuning.failed < 12


def test_without_a_good_run_there_is_no_winner(config, hyflex_command, study):
    done = hyflex_command("tune", config(fails_above=-1, trials=2), "--out", "out", "--workers", 1)
    assert (done.status, "none is the best" in done.err) == (1, True)
    assert not (study / "out/best.yaml").exists()


def test_a_change_of_numbers_compiles_nothing(study, monkeypatch):
    monkeypatch.setenv("HYFLEX_CACHE", str(study / "cache"))

    def cache_after(trials):
        space = {"probability": {"low": 0, "high": 1}}
        config = {
            "runs": 1,
            "budget": {"steps": 9},
            "problems": {"domain": "my_ideas.py:Partition"},
        }
        tune = {"use": "rp_nam", "trials": trials, "space": space}
        experiments.tune(config | {"tune": tune}, workers=1)
        return set(study.glob("cache/**/*"))

    assert cache_after(1) == cache_after(9) != set()


def test_a_missing_extra_names_the_command_that_installs_it(config, monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    with pytest.raises(InputError, match=r"pip install 'hyflex\[tune\]'"):
        experiments.tune(config())
