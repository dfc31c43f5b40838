"""The examples and the manual's code run, and the manual's links lead somewhere."""

import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import hyflex

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


@pytest.fixture
def run_python(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))

    def run(*arguments):
        command = [sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def as_in_a_notebook(name):
    """Return the arguments that run a file's code with no file behind it."""
    return "-c", (ROOT / "examples" / name).read_text()


def test_compiling_my_method_keeps_its_run(run_python):
    costs = re.findall(r"cost (\d+)", run_python(*as_in_a_notebook("my_method.py")))
    assert len(costs) == 2
    assert costs[0] == costs[1]


def test_my_method_is_compared_with_mshh(run_python, tmp_path):
    run_python("-m", "experiments.run", "my_method.yaml", "--workers", "1")
    report = (tmp_path / "results/my_method/report.html").read_text()
    assert "mine" in report
    assert "mshh" in report


def test_both_knapsacks_pass_the_contract_and_find_a_profit(run_python):
    assert "cost=-7" in run_python("knapsack.py")
    assert re.match(r"costs -7\d+ and -7\d+", run_python(*as_in_a_notebook("compiled_knapsack.py")))


def test_the_study_ends_in_a_latex_table(run_python):
    assert r"\begin{tabular}" in run_python(*as_in_a_notebook("study.py"))


def test_the_trained_agent_beats_the_random_one(run_python):
    costs = dict(line.split() for line in run_python("train_agent.py").splitlines())
    assert float(costs["trained"]) < float(costs["random"])


@pytest.mark.parametrize(
    ("name", "answers", "label"),
    [("conference.py", 1, "Gallery"), ("staff_rota.py", 2, "Bruno"), ("deliveries.py", 1, "van")],
)
def test_a_model_gives_feasible_answers_with_labels(monkeypatch, capsys, name, answers, label):
    solve = hyflex.solve
    # A budget of steps gives the same answer on a busy machine.
    monkeypatch.setattr(
        hyflex, "solve", lambda model, seconds, **rest: solve(model, steps=100, seed=1, **rest)
    )
    runpy.run_path(ROOT / "examples" / name, run_name="__main__")
    printed = capsys.readouterr().out
    assert printed.count("feasible: True") == answers
    assert label in printed


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/concepts.md",
        "docs/new-domains.md",
        "docs/kit.md",
        "docs/gymnasium.md",
        "docs/models.md",
    ],
)
def test_the_code_on_a_page_runs(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {"__name__": "__main__"})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
