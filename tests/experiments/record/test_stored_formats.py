"""A folder of each format that was ever written opens whole. Never regenerate a stored one."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import experiments
from experiments.record.schema import FORMAT_VERSION


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_stored_folder_is_read_and_reported(version, tmp_path, hyflex_command):
    with closing(sqlite3.connect(tmp_path / "results.db")) as connection:
        connection.executescript(Path(__file__).with_name(f"format_{version}.sql").read_text())
        assert connection.execute("PRAGMA user_version").fetchone() == (version,)

    results = experiments.load_results(tmp_path)
    assert results["cost"].tolist() == [52, 70, 98, 135]
    assert experiments.load_traces(tmp_path)["cost"].min() == 52
    assert experiments.load_heuristic_counts(tmp_path)["calls"].sum() == results["steps"].sum()
    assert "mshh" in set(experiments.load_learned(tmp_path)["hyper_heuristic"])
    best = experiments.load_best_solution(tmp_path, "magic_square", "5")
    assert best.domain.evaluate(best.solution) == 52
    assert hyflex_command("report", tmp_path).status == 0
    assert "mshh" in (tmp_path / "report.html").read_text(encoding="utf-8")
