"""What solve says that it read, and the tables and pictures that it writes."""

import json
from pathlib import Path

import pandas as pd
import pytest

import hyflex
from experiments.catalogue import best_known
from experiments.planning.problems import Instance
from hyflex.files.workbooks import WORKBOOK_SUFFIXES

CITIES = "name,lat,lon\nYork,53.96,-1.08\nBath,51.38,-2.36\n=Ely,52.4,0.26\nWells,51.21,-2.65\n"
OWN = ("solve", "my_ideas.py:Partition", "a.txt", "--hh", "my_ideas.py:Descent", "--steps", "5")

pytestmark = pytest.mark.usefixtures("study")


def test_a_table_goes_out_and_comes_back(hyflex_command):
    Path("cities.csv").write_text(CITIES)
    solve = ("solve", "tsp", "cities.csv", "--steps", "20", "--json")
    solved = hyflex_command(*solve, "--out", "tour.csv", "--plot", "new/tour.svg")
    assert "4 cities, from the columns lat and lon" in solved.err
    assert set(pd.read_csv("tour.csv").city) == {"York", "Bath", "'=Ely", "Wells"}
    assert "longitude" in Path("new/tour.svg").read_text()
    cost = pytest.approx(json.loads(solved.out)["cost"])
    assert json.loads(hyflex_command(*solve, "--start", "tour.csv").out)["cost"] == cost
    checked = hyflex_command("check", "tsp", "cities.csv", "tour.csv", "--json")
    assert json.loads(checked.out)["cost"] == cost


def test_a_domain_without_a_table_keeps_its_format_under_any_name(hyflex_command):
    assert hyflex_command(*OWN, "--out", "best.csv").status == 0
    assert json.loads(Path("best.csv").read_text())
    assert hyflex_command("check", *OWN[1:3], "best.csv").status == 0


@pytest.mark.parametrize("member", ["summary = 'mine'", "def summary(self, solution): ..."])
def test_a_domains_other_use_of_the_name_summary_is_left_alone(hyflex_command, member):
    source = Path("my_ideas.py").read_text()
    Path("older.py").write_text(f"{source}\n\nclass Older(Partition):\n    {member}\n")
    solved = hyflex_command("solve", "older.py:Older", *OWN[2:])
    assert (solved.status, "Read" in solved.err) == (0, False)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--plot", "tour.doc"), "must end in one of .png"),
        (("--plot", "a.png", "--out", "a.png"), "the same file"),
        (("--option", "fleet=vans.csv", "--out", "vans.csv"), "would overwrite the instance"),
    ],
)
def test_an_output_that_cannot_be_is_refused_before_the_search(hyflex_command, words, message):
    Path("vans.csv").write_text("capacity\n250\n")
    refused = hyflex_command("solve", "vrp", "random:5", *words)
    assert refused.status == 2
    assert message in refused.err


@pytest.mark.parametrize("ending", [*sorted(set(WORKBOOK_SUFFIXES) - {".xlsx"}), ".XLSM.gz"])
@pytest.mark.parametrize("solve", [OWN, ("solve", "tsp", "random:5")])
def test_a_workbook_that_is_only_read_is_refused_before_the_search(
    hyflex_command, monkeypatch, solve, ending
):
    monkeypatch.setattr(hyflex, "solve", lambda *_, **__: pytest.fail("the search began"))
    (path := Path(f"best{ending}")).write_text("my macros")
    refused = hyflex_command(*solve, "--out", path)
    assert (refused.status, path.read_text()) == (2, "my macros")
    assert "end the name in .xlsx" in refused.err


@pytest.mark.parametrize(
    ("name", "text"), [("project_scheduling", "A-4"), ("school_timetabling", "BrazilInstance3")]
)
def test_a_best_known_pair_is_a_target(data_dir, name, text):
    instance = Instance(name, text, data_dir=data_dir)
    first, second = best_known(name, text).parts
    cost_of_pair, target = instance.load({}).cost_of_pair, instance.target("best_known", {})
    assert cost_of_pair(first, second) == target < cost_of_pair(first, second + 1)
    assert cost_of_pair(first, second + 1) < cost_of_pair(first + 1, 0)


def test_workers_reach_solve_without_an_executor(hyflex_command, monkeypatch):
    calls, solve = [], hyflex.solve
    monkeypatch.setattr(hyflex, "solve", lambda *a, **k: calls.append(k) or solve(*a, **k))
    solved = hyflex_command("solve", "tsp", "random:20", "--seconds", "0.1", "--workers", "2")
    assert (solved.status, calls[0]["workers"], calls[0]["executor"]) == (0, 2, None)
    assert "warning" not in solved.err
