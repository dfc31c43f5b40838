import json
import math
import re

import pytest

from experiments.catalogue.entries import PAIRED_OBJECTIVES
from experiments.report import write_report
from hyflex.errors import InputError
from tests.experiments.report.records import write_record


@pytest.fixture(autouse=True)
def no_figure_files(monkeypatch):
    """Embedding a font in each PDF would take most of these tests' time."""
    monkeypatch.setattr("experiments.report.page._FORMATS", ())


def report(folder, problems=({},), methods=("a", "b"), holm=False, **options):
    page = write_report(write_record(folder, problems, methods, **options), holm=holm)
    return page.read_text("utf-8"), (folder / "tables.md").read_text("utf-8")


def test_the_tables_hold_the_figures_of_the_runs(tmp_path):
    def change(run):
        return {"cost": 48191 + run["run"] - 1 + 1000 * run["method_id"]}

    _, tables = report(tmp_path, [{"name": "pr299"}], runs=5, change=change)
    assert "| a | **10.00** | **1.00** | **0.000** |" in tables
    assert "| b | 5 | 49193 | 1.58 | 49193 | 49191 | 2.08 | 2.08 | 0 | 1000 |" in tables
    assert "| pr299 | > |" in tables
    assert "| a | 10.0 | 20.0 | 30.0 | 40.0 |" in tables
    assert "Best known: 48191" in tables


@pytest.mark.parametrize(("domain", "names"), PAIRED_OBJECTIVES.items())
def test_both_parts_of_a_paired_cost_are_shown(tmp_path, domain, names):
    def change(run):
        second = 40 + run["run"] + 10 * run["method_id"]
        objectives = dict(zip(names, (321, second), strict=True))
        return {"cost": 321 + second / 1e6, "objectives": json.dumps(objectives)}

    _, tables = report(tmp_path, [{"domain": domain}], runs=3, change=change)
    assert f"median {'/'.join(names)}" in tables
    assert "| mine | **321/42** | 321/52 |" in tables
    assert "| 321/52 | 321/51 |" in tables


def test_holm_is_applied_and_named(tmp_path):
    _, tables = report(tmp_path, methods="abc", runs=4, holm=True)
    assert "| mine | ≥ | ≥ |" in tables
    assert "with Holm's correction" in tables


def test_runs_to_a_target_show_times_and_unsolved_runs(tmp_path):
    def change(run):
        return {"cost": 0, "seconds": 1 + run["problem_id"]} if run["method_id"] == 0 else {}

    squares = [{"domain": "magic_square", "name": name, "lower_bound": 0} for name in ("10", "20")]
    page, tables = report(tmp_path, squares, change=change)
    assert "| 20 | **2** | unsolved |" in tables
    assert "| a | 100 | 0 | 2 | 12 | 0 |" in tables
    assert "6 unsolved" in page


def test_the_chesc_field_shows_shared_places(tmp_path):
    _, tables = report(tmp_path, [{"name": "pr299", "options": {"distance": "exact"}}])
    assert "| a (this experiment) | 10–21 | 1 | 0.00 |" in tables


def test_what_weakens_the_figures_is_said_at_the_top(tmp_path):
    def change(run):
        failure = {"status": "failed", "cost": None, "error": "Traceback\nKeyError: 7\n"}
        return failure if run["method_id"] else {"feasible": run["run"] > 1}

    page, tables = report(tmp_path, planned=10, change=change)
    for warning in ("12 of 20 runs", "6 runs failed", "1 run ended with an infeasible"):
        assert warning in page
    assert "| tsp mine | b | KeyError: 7 | 6 |" in tables


@pytest.mark.parametrize(
    "columns",
    [
        {"status": "failed", "cost": None, "steps": None, "seconds": None, "machine_id": None},
        {"cost": 0, "steps": 0, "seconds": 0, "trace": "[[0, 0, 0]]"},
        {"cost": -1e300, "trace": "[[1, 1, 1e300], [2, 2, -1e300]]"},
        {"cost": 1e-9, "trace": "[]", "heuristics": "[]", "learned": "{}"},
        {"heuristics": '[["idle", "mutation", 0, 0, 0]]'},
        {"objectives": '{"hard": 0, "soft": 1.5, "kind": "x"}'},
    ],
)
@pytest.mark.parametrize("runs", [1, 3])
@pytest.mark.filterwarnings("error")
def test_odd_runs_still_give_a_clean_page(tmp_path, columns, runs):
    page, _ = report(tmp_path, runs=runs, change=lambda run: columns)
    assert f"{2 * runs} runs of 2 methods" in page
    assert not re.search(r"\bnan\b", page)


def test_an_experiment_with_no_run_yet_says_so(tmp_path):
    assert "0 of 6 runs have ended" in report(tmp_path, runs=0, planned=3)[0]


def test_anything_that_a_method_learned_is_shown_or_pointed_to(tmp_path):
    learned = {
        **{"ragged": [[1], [2, 3]], "empty": [], "none": None, "words": ["left", "right"]},
        **{"odd": [math.nan, math.inf], "by_name": {"tenure": 7.5}, "long": list(range(99))},
        "nested": {"stage": {"length": 31}},
    }
    page, _ = report(tmp_path, change=lambda run: {"learned": json.dumps(learned)})
    for shown in ("[[1], [2, 3]]", "right", "tenure", "7.5", "long is too large", "31}"):
        assert shown in page


def test_a_folder_without_a_record_is_refused_and_left_alone(tmp_path):
    with pytest.raises(InputError, match=r"holds no results\.db"):
        write_report(tmp_path)
    assert not list(tmp_path.iterdir())


def test_the_headline_ranks_by_cost_and_the_ranking_by_time_stands_beside_it(tmp_path):
    def change(run):
        return {"cost": 0, "seconds": 2 - run["method_id"]} if run["problem_id"] == 0 else {}

    _, tables = report(tmp_path, [{"lower_bound": 0}, {"name": "other"}], change=change)
    _, by_cost, by_time = tables.split("### ")[:3]
    assert by_cost.startswith("Ranking on 2 instances, by median cost")
    assert "| a | **19.00** |" in by_cost
    assert by_time.startswith("Ranking on 1 instance, by median time")
    assert "| b | **10.00** |" in by_time


def test_a_shortage_of_processor_time_is_said_at_the_top(tmp_path):
    page, _ = report(tmp_path, change=lambda run: {"cpu_seconds": 5 + 5 * run["method_id"]})
    assert "6 of the timed runs, of &#39;a&#39;, got only 50% as much processor time" in page
