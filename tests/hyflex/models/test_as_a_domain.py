"""A model works with all that takes a domain."""

import json

import pytest
import yaml

import experiments
import hyflex
import hyperheuristics
from experiments.cli import main
from hyflex.gym import SearchEnv
from tests.experiments.conftest import cluster  # noqa: F401
from tests.hyflex.models.mixed import Edited, PlainEdited, Rounds
from tests.hyflex.models.reference import check_cost

USERS_FILE = """
import numpy as np
import hyflex

class Teams(hyflex.Model):
    def __init__(self, path):
        self.strength, self.teams = np.loadtxt(path), ["red", "blue"]
        self.team = hyflex.Choices(len(self.strength), among=self.teams)

    @hyflex.total(over="strength", groups="teams")
    def load(self, plan, player):
        return plan.team[player], self.strength[player]

    @hyflex.minimise
    def cost(self, plan):
        return abs(plan.load[0] - plan.load[1])
"""


@pytest.fixture
def users_folder(tmp_path, monkeypatch):
    (tmp_path / "teams.py").write_text(USERS_FILE)
    (tmp_path / "players.txt").write_text("3 1 4 1 5 9 2 6")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("name", sorted(hyperheuristics.REGISTRY.built_in))
def test_every_method_runs_and_replays(name):
    model, method = Rounds(5), hyperheuristics.REGISTRY.find(name)
    first, second = (hyflex.solve(model, method(), steps=40, seed=3) for _ in range(2))
    check_cost(model, first.solution, first.cost)
    assert first.solution == second.solution


@pytest.mark.parametrize("kind", [Edited, PlainEdited])
def test_a_run_with_own_heuristics_replays(kind):
    first, second = (hyflex.solve(kind(1), steps=25, seed=3) for _ in range(2))
    assert (first.solution, first.cost) == (second.solution, second.cost)


def test_two_workers():
    model = Rounds(5)
    result = hyflex.solve(model, steps=40, seed=1, workers=2)
    check_cost(model, result.solution, result.cost)


def test_gymnasium():
    model = Rounds(5)
    environment = SearchEnv(model, steps=20)
    environment.reset(seed=1)
    for heuristic in range(model.number_of_heuristics):
        *_, info = environment.step((heuristic, 0))
    check_cost(model, environment.best_solution(), info["best_cost"])


@pytest.mark.parametrize("name", ["best.json", "best.csv"])
def test_the_command_line(users_folder, capfd, name):
    problem = ["teams.py:Teams", "players.txt"]
    for words in (
        ["solve", *problem, "--steps", "30", "--out", name],
        ["check", *problem, name],
        ["solve", *problem, "--steps", "1", "--start", name],
    ):
        assert main([*words, "--json"]) == 0
        assert json.loads(capfd.readouterr().out)["objectives"] == {"cost": 1}


@pytest.mark.parametrize("where", ["workers", "dask"])
def test_an_experiment(users_folder, request, monkeypatch, where):
    monkeypatch.setattr("experiments.report.write_report", lambda folder: None)
    problems = [{"domain": "teams.py:Teams", "instances": ["players.txt"]}]
    config = {"runs": 2, "budget": {"steps": 30}, "problems": problems, "hyperheuristics": ["auto"]}
    (users_folder / "study.yaml").write_text(yaml.safe_dump(config))
    options = ["--workers", "2"]
    if where == "dask":
        options = ["--scheduler", request.getfixturevalue("cluster").address]
    assert main(["run", "study.yaml", "--out", "out", *options]) == 0
    assert experiments.load_results("out")["cost"].tolist() == [1, 1]
