"""The bridge to Java HyFlex."""

import json
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

import hyflex
from domains import Java
from tests.hyflex.test_parallel import Islands
from tests.hyflex.toys import FastDescent


@pytest.fixture
def jar(jars_dir):
    return str(jars_dir / "chesc-fixed-no-ps.jar")


@pytest.mark.parametrize(
    "instance", ["SAT.SAT:1", "BinPacking.BinPacking:0", "travelingSalesmanProblem.TSP:0"]
)
def test_no_heuristic_changes_its_source(jar, instance):
    domain = Java.load(instance, classpath=jar)
    domain.seed(1)
    cost = domain.initialise_solution(1)
    before = domain.get_solution(1)
    for heuristic in range(domain.number_of_heuristics):
        domain.apply_heuristic(heuristic, 1, 0, partner=1)
        assert (domain.get_solution(1), domain.get_cost(1)) == (before, cost)


def test_the_table_is_javas(jar):
    domain = Java("SAT.SAT", 3, classpath=jar)
    assert domain.heuristics_of_type(hyflex.HeuristicType.LOCAL_SEARCH).tolist() == [7, 8]
    assert domain.uses_depth(7)
    assert not domain.uses_intensity(7)


def test_a_seed_replays_and_the_result_pickles(jar):
    domain = pickle.loads(pickle.dumps(Java.load("BinPacking.BinPacking:0", classpath=jar)))
    first, second = (hyflex.solve(domain, FastDescent(), steps=60, seed=2) for _ in range(2))
    assert first.trace == second.trace
    assert first.cost < first.trace[0].cost
    assert pickle.loads(pickle.dumps(first)).solution == second.solution


def test_a_parallel_method_runs_in_this_process(jar):
    domain = Java.load("BinPacking.BinPacking:0", classpath=jar)
    with ProcessPoolExecutor(1) as executor:
        result = hyflex.solve(domain, Islands(), steps=60, seed=2, executor=executor)
    assert result.steps == 60
    assert result.cost == min(result.learned["rounds"][-1])


@pytest.mark.parametrize(
    ("instance", "message"),
    [
        ("SAT.SAT:12", "from 0 to 11, not 12"),
        ("VRP.VRP:10", "from 0 to 9, not 10"),
        ("SAT.SAT", "expected CLASS:NUMBER"),
        ("SAT.Missing:0", "cannot load SAT.Missing"),
        ("java.lang.String:0", "does not extend"),
        ("AbstractClasses.ProblemDomain:0", "does not extend"),
    ],
)
def test_a_wrong_instance_is_refused_before_java_can_exit(jar, instance, message):
    with pytest.raises(hyflex.InputError, match=message):
        Java.load(instance, classpath=jar)


def test_a_missing_jar_is_named(tmp_path, monkeypatch):
    with pytest.raises(hyflex.InputError, match=r"absent\.jar: no such jar"):
        Java("SAT.SAT", classpath=tmp_path / "absent.jar")
    monkeypatch.delenv("CLASSPATH", raising=False)
    with pytest.raises(hyflex.InputError, match="needs your HyFlex jars"):
        Java("SAT.SAT")


def run_command(*arguments):
    command = [sys.executable, "-m", "experiments", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_solve_prints_one_json_object(jar):
    arguments = ("SAT.SAT:3", "--option", f"classpath={jar}", "--hh", "rp_nam", "--steps", 20)
    assert json.loads(run_command("solve", "java", *arguments, "--json"))["steps"] == 20


def test_an_experiment_finds_the_jar_beside_its_config_with_two_workers(jar, tmp_path):
    (tmp_path / "chesc.jar").symlink_to(jar)
    (tmp_path / "java.yaml").write_text(
        "runs: 2\nbudget: {steps: 20}\nhyperheuristics: [rp_nam]\n"
        "problems: [{domain: java, instances: ['SAT.SAT:3'], classpath: chesc.jar}]\n"
    )
    run_command("run", tmp_path / "java.yaml", "--workers", 2, "--out", tmp_path / "out")
    assert (tmp_path / "out" / "results.csv").read_text().count(",ok") == 2


def test_a_star_stands_for_the_jars_of_a_folder(jar, tmp_path):
    (tmp_path / "notes.txt").touch()
    with pytest.raises(hyflex.InputError, match="holds none"):
        Java("SAT.SAT", classpath=tmp_path / "*")
    (tmp_path / "chesc.jar").symlink_to(jar)
    assert Java("SAT.SAT", classpath=tmp_path / "*").classpath == (str(tmp_path / "chesc.jar"),)


def test_the_environments_classpath_never_stands_in_for_the_given_one(jar, tmp_path, monkeypatch):
    monkeypatch.setenv("CLASSPATH", jar)
    with pytest.raises(subprocess.CalledProcessError) as raised:
        run_command("solve", "java", "SAT.SAT:3", "--option", f"classpath={tmp_path}", "--steps", 1)
    assert "cannot load SAT.SAT" in raised.value.stderr
