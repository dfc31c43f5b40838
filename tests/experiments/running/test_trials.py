"""Trials at a smaller scale, published tables in a config, and methods for some problems only."""

import pytest

import experiments
from experiments.config.model import Budget
from experiments.record.results import load_summary
from hyflex import InputError

DESCENT = "my_ideas.py:Descent"


def test_every_length_of_a_budget_is_scaled_but_not_the_target():
    budget = Budget(seconds=600, cpu_seconds=30, steps=1000, patience="10steps", target=7)
    scaled = Budget(seconds=6, cpu_seconds=0.3, steps=10, patience="1steps", target=7)
    assert budget.scaled(0.01) == scaled
    assert Budget(patience="5s").scaled(0.01).patience == "0.05s"


def test_a_trial_says_so_and_is_never_taken_for_the_full_runs(write_config, hyflex_command, study):
    problems = [
        {"domain": "my_ideas.py:Partition", "instances": "a.txt"},
        {"domain": "my_ideas.py:Partition", "instances": "b.txt", "budget": {"steps": 40}},
    ]
    config = write_config(problems=problems, published="thesis_table_5_9", departures="A toy.")
    done = hyflex_command("run", config, "--scale", 0.25, "--runs", 1, "--workers", 1)
    assert experiments.load_results("results/study")["budget_steps"].tolist() == [5, 10]
    assert "trial at scale 0.25" in done.out
    assert "Not tested" in done.out
    hyflex_command("report", "results/study")
    page = (study / "results/study/report.html").read_text("utf-8")
    assert all(text in page for text in ("trial at scale 0.25", "A toy.", "Table 5.9"))
    assert "lacks 2." in hyflex_command("run", config, "--scale", 0.25, "--dry-run").out
    assert "lacks 4." in hyflex_command("run", config, "--dry-run").out


@pytest.mark.parametrize(
    "words", [("--scale", x) for x in ("0", "-1", "nan", "inf", "1e308", "x")] + [("--runs", "0")]
)
def test_a_bad_scale_is_refused(write_config, hyflex_command, words):
    done = hyflex_command("run", write_config(), *words)
    assert done.status == 2
    assert words[0][2:] in done.err


@pytest.mark.parametrize("name", ["thesis_table_59", 5, {"a": 1}])
def test_an_unknown_table_is_refused_with_its_line(write_config, hyflex_command, name):
    done = hyflex_command("run", write_config(published=name))
    assert done.status == 2
    assert all(text in done.err for text in ("line", "thesis_table_5_9"))


def test_a_problem_may_take_only_some_methods(write_config, hyflex_command):
    def run(only):
        problems = [
            {"domain": "my_ideas.py:Partition", "instances": "a.txt"},
            {"domain": "my_ideas.py:Partition", "instances": "b.txt", "hyperheuristics": only},
        ]
        methods = ({"use": DESCENT, "label": label} for label in ("one", "two"))
        config = write_config(*methods, problems=problems)
        return experiments.run_experiment(config, "out", workers=1, report=False)[1:]

    assert run("one") == (0, 6, 0)
    assert run(["two"]) == (4, 2, 0)
    results = experiments.load_results("out")
    assert set(results.query("instance == 'b.txt'")["hyper_heuristic"]) == {"two"}
    assert len(results) == load_summary("out").planned_runs == 6
    with pytest.raises(InputError, match=r"line \d+: .*'twoo'.*'two'"):
        run("twoo")
