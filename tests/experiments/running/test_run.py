"""`hyflex run`: its output, and running again."""

import csv
import json

import pytest

import experiments
from experiments.record.lock import locked

DESCENT = "my_ideas.py:Descent"
OUT = "results/study"
REPLAYED = ["instance", "hyper_heuristic", "run", "seed", "cost", "steps"]


@pytest.fixture
def run(write_config, hyflex_command, no_report):
    def run(*methods, workers=1, **keys):
        return hyflex_command("run", write_config(*methods, **keys), "--workers", workers)

    return run


def test_an_experiment_leaves_all_its_files(write_config, hyflex_command, study):
    labels = ["=1+1", "../<b>'; DROP TABLE runs"]
    config = write_config(*({"use": DESCENT, "label": label} for label in labels), runs=3)
    done = hyflex_command("run", config, "--workers", 1)
    assert (done.status, "6 runs made" in done.out, labels[1] in done.out) == (0, True, True)

    results = experiments.load_results(OUT)
    assert list(results["hyper_heuristic"].unique()) == labels
    assert set(results["status"]) == {"ok"}
    assert "numba" in json.loads(results["versions"][0])
    assert experiments.load_heuristic_counts(OUT)["calls"].tolist() == [20] * 6
    last_points = (
        experiments.load_traces(OUT).groupby(["hyper_heuristic", "run"], sort=False).last()
    )
    assert last_points["cost"].tolist() == results["cost"].tolist()
    with open(study / OUT / "results.csv") as stream:
        rows = list(csv.DictReader(stream))
    assert [int(row["cost"]) for row in rows] == results["cost"].tolist()
    assert rows[0]["hyper_heuristic"] == "'=1+1"
    assert (study / OUT / "report.html").is_file()

    solutions = list((study / OUT / "solutions").glob("*/*/*.json"))
    assert len(solutions) == 2
    checked = hyflex_command("check", "my_ideas.py:Partition", "a.txt", solutions[0], "--json")
    assert json.loads(checked.out)["cost"] == results["cost"].min()

    row = ("--seed", results["seed"][1], "--steps", 20, "--json")
    again = hyflex_command("solve", "my_ideas.py:Partition", "a.txt", "--hh", DESCENT, *row)
    assert json.loads(again.out)["cost"] == results["cost"][1]


def test_only_what_is_missing_is_run_and_it_changes_no_other_result(run, write_config):
    methods = (DESCENT, {"use": DESCENT, "slack": 99})
    assert "2 runs made" in run().out
    assert "0 runs made, 2 already there" in run().out
    assert "10 runs made, 2 already" in run(*methods, runs=3, instances=["b.txt", "a.txt"]).out
    at_once = experiments.run_experiment("study.yaml", "other", workers=2)
    assert (at_once.made, at_once.failed) == (12, 0)
    in_parts = experiments.load_results(OUT)
    assert in_parts[REPLAYED].equals(experiments.load_results("other")[REPLAYED])


def test_changed_definitions_never_mix_with_earlier_runs(run, study):
    def assert_redone(done, cause):
        assert "2 runs made. " in done.out
        assert cause in done.err
        assert len(experiments.load_results(OUT)) == 2

    mine = {"use": DESCENT, "label": "mine"}
    run(mine)
    assert_redone(run(mine | {"slack": 1}), "the parameters changed for 'mine'")
    assert_redone(run(mine, budget={"steps": 5}), "the budget changed for 'a.txt'")
    assert "0 runs made" in run(mine | {"label": "renamed"}).out
    assert set(experiments.load_results(OUT)["hyper_heuristic"]) == {"renamed"}
    assert [path.name for path in (study / OUT).glob("solutions/*/*/*")] == ["renamed.json"]
    (study / "a.txt").write_text("1 2 4")
    assert_redone(run(mine), "the instance file changed")
    with open("my_ideas.py", "a") as stream:
        stream.write("Descent.memory_size = 3\n")
    assert_redone(run(mine), "code changed")
    assert len(experiments.load_results(OUT, set_aside=True)) == 10


def test_a_second_process_on_the_folder_is_refused(run, study):
    with locked(study / OUT):
        done = run()
    assert done.status == 2
    assert "in use by another hyflex process" in done.err


def test_a_file_that_is_not_a_record_is_left_alone(run, study):
    (study / OUT).mkdir(parents=True)
    (study / OUT / "results.db").write_text("my precious notes " * 100)
    assert run().status == 2
    assert (study / OUT / "results.db").read_text() == "my precious notes " * 100


def test_a_dry_run_tells_the_time_and_writes_nothing(write_config, hyflex_command, study):
    config = write_config(runs=30, instances=["a.txt", "b.txt"], budget={"seconds": 600})
    done = hyflex_command("run", config, "--dry-run", "--workers", 4)
    assert "60 runs (2 instances x 1 method x 30)" in done.out
    assert "2.5 h on 4 workers" in done.out
    assert not (study / "results").exists()


def test_the_main_job_is_found_by_name_and_solves_every_square(study, no_report):
    results = experiments.load_results(experiments.run_experiment("mshh_magic", workers=1).folder)
    assert set(results["stopped_by"]) == {"lower_bound"}
    assert results["feasible"].all()
