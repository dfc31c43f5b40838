"""A method that hands out tasks, on both engines."""

import json
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest

import experiments

RESTARTS = "my_ideas.py:Restarts"


def workers_used(study):
    return {int(path.stem) for path in study.glob("*.pid")} - {os.getpid()}


@pytest.mark.parametrize("engine", ["--workers", "--scheduler"])
def test_solve_gives_the_same_result_on_workers_even_if_one_dies(
    hyflex_command, study, request, wait_until, engine
):
    def solve(*engine):
        problem = ("my_ideas.py:Partition", "a.txt", "--steps", 100, "--seed", 1, "--json")
        done = hyflex_command(
            "solve", *problem, "--hh", RESTARTS, "--set", f"folder={study}", *engine
        )
        return json.loads(done.out) | {"seconds": None}

    def kill_one_in_mid_task():
        try:
            wait_until(lambda: len(workers_used(study)) == 2)
            os.kill(workers_used(study).pop(), signal.SIGTERM)
        finally:
            (study / "closed").unlink()

    alone = solve("--workers", 1)
    assert (len(alone["learned"]["costs"]), workers_used(study)) == (10, set())
    workers = 2 if engine == "--workers" else request.getfixturevalue("cluster").address
    (study / "closed").touch()
    with ThreadPoolExecutor() as threads:
        killing = threads.submit(kill_one_in_mid_task)
        assert solve(engine, workers) == alone
        killing.result()


def test_an_experiment_starts_no_more_processes_than_it_has_workers(write_config, study, no_report):
    folder = {"folder": str(study)}
    config = write_config({"use": RESTARTS} | folder, {"use": "my_ideas.py:Gated"} | folder)
    assert experiments.run_experiment(config, workers=2).failed == 0
    assert 1 <= len(workers_used(study)) <= 2
    assert experiments.load_results("results/study")["workers"].tolist() == [2, 2, 1, 1]


def test_workers_for_a_serial_method_get_a_warning(hyflex_command, study):
    words = ("my_ideas.py:Partition", "--hh", "my_ideas.py:Descent", "--steps", 1, "--workers", 2)
    done = hyflex_command("solve", *words)
    assert done.status == 0
    assert "is not a parallel method" in done.err
