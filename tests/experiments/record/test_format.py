"""Every later version must open a record of format 1. Never regenerate format_1.sql."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import experiments
from experiments.planning.plan import Plan
from experiments.record.results import load_summary
from hyflex import InputError


def execute(folder, script):
    with closing(sqlite3.connect(folder / "results.db")) as connection:
        connection.executescript(script)


@pytest.fixture
def folder(tmp_path):
    execute(tmp_path, Path(__file__).with_name("format_1.sql").read_text())
    return tmp_path


def test_format_1_is_read(folder):
    results = experiments.load_results(folder)
    assert results["hyper_heuristic"].tolist() == ["lahc", "lahc", "mshh", "mshh"]
    assert results["cost"].tolist() == [52, 70, 98, 135]
    assert len(experiments.load_results(folder, set_aside=True)) == 5
    assert experiments.load_traces(folder)["cost"].min() == results["cost"].min()
    assert experiments.load_heuristic_counts(folder)["calls"].sum() == results["steps"].sum()
    assert "mshh" in set(experiments.load_learned(folder)["hyper_heuristic"])
    best = experiments.load_best_solution(folder, "magic_square", "5")
    assert best.domain.evaluate(best.solution) == best.cost == results["cost"].min()


def test_format_1_is_reported(folder, hyflex_command):
    assert hyflex_command("report", folder, "--holm").status == 0
    assert "mshh" in (folder / "report.html").read_text(encoding="utf-8")


def test_format_1_is_resumed_with_its_seeds_and_without_repeating_a_run(folder, no_report):
    config = folder / "again.yaml"
    config.write_text(load_summary(folder).config)
    with pytest.warns(UserWarning, match="1 earlier run is set aside"):
        assert experiments.run_experiment(config, folder, workers=1)[1:] == (4, 0, 0)
    with closing(Plan(config)) as plan:
        seeds = [plan.seed(plan.problems[0], run) for run in (1, 2)]
    assert experiments.load_results(folder)["seed"].tolist() == seeds * 2


def test_a_later_format_is_refused(folder):
    execute(folder, "PRAGMA user_version = 99")
    with pytest.raises(InputError, match=r"has format 99.*upgrade hyflex"):
        experiments.load_results(folder)


def test_reading_format_1_leaves_it_as_it_is(folder):
    before = (folder / "results.db").read_bytes()
    assert experiments.load_results(folder)["patience"].isna().all()
    assert (folder / "results.db").read_bytes() == before
