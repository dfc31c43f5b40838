"""solve, check and list, and what every command does with bad input."""

import inspect
import json
import math
import subprocess
import sys

import pandas as pd
import pytest

import domains
import hyperheuristics
from experiments.catalogue.entries import PAIRED_OBJECTIVES
from experiments.cli import summary
from experiments.cli.settings import parse_settings
from experiments.cli.verdict import print_figures
from experiments.planning.problems import Instance, options_of
from experiments.record.schema import RESULT_COLUMNS

PARTITION = "my_ideas.py:Partition"
SOLVE = ("solve", PARTITION, "a.txt", "--hh", "my_ideas.py:Descent", "--steps", "50")

pytestmark = pytest.mark.usefixtures("study")


@pytest.mark.parametrize("entry", [["experiments"], ["experiments", "solve"], ["experiments.run"]])
def test_help_imports_nothing_heavy(entry):
    command = [sys.executable, "-X", "importtime", "-m", *entry, "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "usage: hyflex" in done.stdout
    assert "argparse" in imported
    assert not imported & {"numba", "numpy", "pandas", "matplotlib"}


def test_what_solve_writes_check_confirms(hyflex_command):
    solved = hyflex_command(*SOLVE, "--seed", "3", "--out", "new földer/best.json", "--json")
    checked = hyflex_command("check", PARTITION, "a.txt", "new földer/best.json", "--json")
    assert (solved.status, checked.status) == (0, 0)
    figures = json.loads(solved.out)
    assert (figures["seed"], figures["steps"], figures["stopped_by"]) == (3, 50, "steps")
    for key in ("cost", "feasible", "objectives"):
        assert json.loads(checked.out)[key] == figures[key]


def test_the_default_method_solves_a_magic_square(hyflex_command):
    solved = hyflex_command("solve", "Magic-Square", "3", "--seed", "1")
    rows = [list(map(int, line.split())) for line in solved.out.splitlines()[:3]]
    assert solved.status == 0
    assert [sum(line) for line in (*rows, *zip(*rows, strict=True))] == [15] * 6


@pytest.mark.parametrize(("cities", "is_shown"), [(20, True), (200, False)])
def test_a_solution_is_printed_only_if_it_fits_a_screen(hyflex_command, cities, is_shown):
    solved = hyflex_command("solve", "tsp", f"random:{cities}", "--steps", "5")
    assert ("TOUR_SECTION" in solved.out) == is_shown
    assert ("--out FILE" in solved.err) != is_shown


def test_the_reported_seed_replays(hyflex_command, study):
    seed = json.loads(hyflex_command(*SOLVE, "--out", "first.json", "--json").out)["seed"]
    hyflex_command(*SOLVE, "--out", "second.json", "--seed", seed)
    assert (study / "first.json").read_text() == (study / "second.json").read_text()


@pytest.mark.parametrize(
    ("limits", "replays"),
    [
        (("--steps", "20"), True),
        (("--patience", "20steps"), True),
        (("--steps", "20", "--seconds", "60"), False),
        (("--patience", "20steps", "--cpu-seconds", "60"), False),
    ],
)
def test_solve_says_when_replaying_leaves_workers_unused(hyflex_command, limits, replays):
    solved = hyflex_command(*SOLVE[:-2], *limits, "--workers", "2")
    assert solved.status == 0
    assert ("it uses one core" in solved.err) == replays


def test_settings_a_start_and_a_target_reach_the_run(hyflex_command, study):
    (study / "start.json").write_text("[1, 1, 1, 1, -1]")
    solved = hyflex_command(
        *("solve", PARTITION, "--hh", "my_ideas.py:Descent", "--start", "start.json", "--json"),
        *("--option", "scale=2", "--set", "slack=4e-5", "--target", "30"),
    )
    figures = json.loads(solved.out)
    assert (figures["cost"], figures["stopped_by"]) == (26, "target")
    assert figures["learned"] == {"slack": 4e-5}


def test_settings_are_written_as_in_a_config():
    pairs = ["a=4e-5", "b=[1, 4]", "c={use: naive, p: 0.5}", "d=x #1.py:A", "e=true", "f='7'"]
    assert parse_settings("--set", pairs) == {
        "a": 4e-5,
        "b": [1, 4],
        "c": {"use": "naive", "p": 0.5},
        "d": "x #1.py:A",
        "e": True,
        "f": "7",
    }


def test_a_users_prints_stay_out_of_the_json(hyflex_command):
    solved = hyflex_command(*SOLVE, "--hh", "my_ideas.py:Chatty", "--json")
    assert json.loads(solved.out)["steps"] == 50
    assert "here I am" in solved.err


def test_an_infeasible_solution_fails_the_check(hyflex_command, study):
    (study / "lopsided.json").write_text("[1, 1, 1, 1, 1]")
    checked = hyflex_command("check", PARTITION, "", "lopsided.json")
    assert checked.status == 1
    assert checked.out.split()[:4] == ["cost", "31", "feasible", "no"]
    assert "one set is empty" in checked.out


@pytest.mark.parametrize("name", ["Interrupted", "Terminated"])
def test_a_signal_to_stop_keeps_the_best_solution(hyflex_command, name):
    solved = hyflex_command(*SOLVE, "--hh", f"my_ideas.py:{name}", "--out", "b.json", "--json")
    checked = hyflex_command("check", PARTITION, "a.txt", "b.json", "--json")
    assert solved.status == 130
    assert json.loads(solved.out)["stopped_by"] == "interrupted"
    assert json.loads(solved.out)["cost"] == json.loads(checked.out)["cost"]


def test_an_exception_in_a_heuristic_comes_with_its_traceback(hyflex_command):
    solved = hyflex_command("solve", "my_ideas.py:Raising", *SOLVE[2:])
    assert solved.status == 1
    assert "in flip" in solved.err
    assert solved.err.endswith("ZeroDivisionError: a slip of mine\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("slove",), "did you mean 'solve'"),
        (("solve",), "required: DOMAIN"),
        (("solve", "magic_sqare", "5"), "did you mean 'magic_square'"),
        (("solve", "magic_square", "5", "--hh", "mshhh"), "did you mean 'mshh'"),
        (("solve", "magic_square", "2"), "2"),
        (("solve", "magic_square", "10@9,1"), "9"),
        (("solve", "magic_square", "900000"), "memory"),
        (("solve", "my_ideas.py:Partiton"), "did you mean 'Partition'"),
        (("solve", "my_ideas.py:NotANumber", *SOLVE[2:]), "nan"),
        ((*SOLVE, "--hh", "my_ideas.py:WrongSlot"), "7"),
        ((*SOLVE, "--secnods", "1"), "did you mean '--seconds'"),
        ((*SOLVE, "--seconds", "-1"), "--seconds must be a number above 0, not -1"),
        ((*SOLVE, "--seconds", "nan"), "--seconds must be a number above 0"),
        ((*SOLVE, "--steps", "1.5"), "--steps must be a whole number"),
        ((*SOLVE, "--seed", "-1"), "--seed must be a whole number from 0"),
        ((*SOLVE, "--target", "best_known"), "no single cost is known"),
        ((*SOLVE, "--workers", "0"), "workers must be a whole number from 1"),
        ((*SOLVE, "--set", "slack"), "--set needs KEY=VALUE"),
        ((*SOLVE, "--set", "slak=1"), "did you mean 'slack'"),
        ((*SOLVE, "--set", "slack=[1"), "not valid YAML"),
        ((*SOLVE, "--set", "slack=1", "--set", "slack=2"), "twice"),
        ((*SOLVE, "--option", "scael=1"), "did you mean 'scale'"),
        ((*SOLVE, "--start", "absent.json"), "absent.json"),
        ((*SOLVE, "--out", "."), "it is a folder"),
        ((*SOLVE, "--out", "a.txt"), "would overwrite the instance"),
        (("check", PARTITION, "a.txt", "absent.json"), "absent.json"),
        (("run", "absent.yaml"), "no such file"),
        (("report", "."), "holds no results.db"),
        (("list", "mshhh"), "did you mean 'mshh'"),
        (("data", "lsit"), "did you mean 'list'"),
    ],
    ids=lambda value: " ".join(value[-2:]) if isinstance(value, tuple) else "",
)
def test_bad_input_gets_one_line_and_status_2(hyflex_command, words, message):
    done = hyflex_command(*words)
    assert (done.status, done.out) == (2, "")
    assert done.err.startswith("hyflex: error: ")
    assert done.err.count("\n") == 1
    assert message in done.err.lower() or message in done.err


def test_list_shows_every_name(hyflex_command):
    listed = hyflex_command("list")
    first_words = {line.split()[0] for line in listed.out.splitlines() if line}
    assert {*domains.REGISTRY.names(), *hyperheuristics.REGISTRY.names()} <= first_words


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("magic_square", ["heuristics = all", "N@ROW,COLUMN", "swap_lines"]),
        (PARTITION, ["scale = 1", "A factor on the cost.", "Move a number to the other set."]),
        ("my_ideas.py:Descent", ["Accept what is worse", "slack = 0"]),
        ("qap", ["instances: a QAPLIB file"]),
        ("project_scheduling", ["instances: a file, a benchmark's name"]),
        ("naive", ["(acceptance)", "probability"]),
        ("selection", ["simple_random"]),
    ],
)
def test_list_describes_a_name(hyflex_command, name, parts):
    listed = hyflex_command("list", name)
    assert [part for part in parts if part not in listed.out] == []


@pytest.mark.parametrize("name", [name for name in domains.REGISTRY.built_in if name != "java"])
def test_a_constructors_data_is_no_option(hyflex_command, name):
    domain = domains.REGISTRY.find(name)
    offered = {option.name: option for option in options_of(domain)}
    assert "heuristics" in offered
    assert not any(option.required for option in offered.values())
    assert offered.keys().isdisjoint({"capacity", "distances", "variables"})
    instance = "12" if name == "magic_square" else "random:8"
    for data in inspect.signature(domain.__init__).parameters.keys() - {"self", *offered}:
        done = hyflex_command("solve", name, instance, "--option", f"{data}=5")
        assert (done.status, done.err.count("\n")) == (2, 1), done.err
        assert data in done.err


def test_a_magic_squares_block_is_an_option(hyflex_command):
    assert "block_at" in hyflex_command("list", "magic_square").out
    by_option = Instance("magic_square", "12").load({"block_at": [1, 4]})
    assert by_option.instance == Instance("magic_square", "12@1,4").load({}).instance


def test_no_digit_of_a_two_part_cost_is_rounded_away(capsys):
    print_figures({"cost": 1234567.000123, "objectives": {"tpd": 1234567, "tms": 123}}, False)
    assert capsys.readouterr().out.split()[1::2] == ["1234567.000123", "1234567", "123"]


@pytest.mark.parametrize(("domain", "names"), PAIRED_OBJECTIVES.items())
def test_the_summary_of_a_run_shows_both_objectives(capsys, monkeypatch, domain, names):
    runs = [
        dict.fromkeys(RESULT_COLUMNS, math.nan)
        | {"domain": domain, "instance": "x", "name": "x", "hyper_heuristic": "m", "run": run}
        | {"status": "ok", "feasible": True, "steps": 1, "seconds": 1.0, "options": "{}"}
        | {"cost": 321 + second / 1e6, "stopped_by": "steps"}
        | {"objectives": json.dumps(dict(zip(names, (321, second), strict=True)))}
        for run, second in enumerate([47, 45, 46])
    ]
    monkeypatch.setattr(summary, "load_results", lambda folder: pd.DataFrame(runs))
    summary.print_summary(None)
    _, row, legend, _ = capsys.readouterr().out.splitlines()
    assert row.split()[4:6] == ["321/45", "321/46"]
    assert "/".join(names) in legend


def test_an_installed_packages_names_are_listed_even_beside_a_broken_one(study):
    package = study / "my_ideas-1.0.dist-info"
    package.mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: my-ideas\nVersion: 1.0\n")
    points = "[hyflex.hyperheuristics]\nbroken = absent:Method\ndescent = my_ideas:Descent\n"
    (package / "entry_points.txt").write_text(points)
    command = [sys.executable, "-m", "experiments", "list", "hyperheuristics"]
    lines = subprocess.check_output(command, text=True).splitlines()
    assert lines[-2].split()[:4] == ["broken", "(cannot", "be", "loaded:"]
    assert lines[-1].split()[:2] == ["descent", "Accept"]


def test_data_list_reaches_the_catalogue(hyflex_command, study):
    listed = hyflex_command("data", "list", "--data-dir", study, "pr299")
    assert listed.status == 0
    assert "48191" in listed.out
