"""Failed runs, lost workers, interruptions and a full disk."""

import signal
import sqlite3
import subprocess
import sys

import psutil
import pytest

import experiments
from experiments.record.store import Store
from hyflex import InputError

DESCENT = "my_ideas.py:Descent"
OUT = "results/study"

pytestmark = pytest.mark.usefixtures("no_report")


@pytest.fixture
def gated(study):
    """A method that waits for as long as the file `closed` exists."""
    (study / "closed").touch()
    return {"use": "my_ideas.py:Gated", "folder": str(study), "label": "gated"}


@pytest.fixture
def start_run():
    started = []

    def start_run(*words):
        command = [sys.executable, "-m", "experiments.run", *map(str, words)]
        started.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        return started[-1]

    yield start_run
    for process in started:
        process.kill()
        process.communicate()


def waiting_workers(study):
    return [psutil.Process(int(path.stem)) for path in study.glob("*.pid")]


def test_bad_runs_are_recorded_and_the_others_go_on(write_config, hyflex_command, study):
    names = ["WrongSlot", "Crashing", "Uncompilable", "Descent"]
    config = write_config(
        *({"use": f"my_ideas.py:{name}", "label": name} for name in names), runs=1
    )
    done = hyflex_command("run", config, "--workers", 1)
    assert (done.status, "3 failed" in done.out, "in begin" in done.err) == (1, True, True)
    results = experiments.load_results(OUT)
    assert results["status"].tolist() == ["failed", "failed", "failed", "ok"]
    clues = ["problem.copy_solution(0, 7)", "exit status 3", "my_ideas.py"]
    assert [
        clue for clue, error in zip(clues, results["error"], strict=False) if clue in error
    ] == clues
    assert len((study / OUT / "results.csv").read_text().splitlines()) == 5


def test_a_hung_run_fails_and_is_tried_again_next_time(write_config, gated, study, monkeypatch):
    config = write_config(gated, DESCENT, runs=1, budget={"seconds": 0.01})
    monkeypatch.setattr("experiments.running.job.GRACE_SECONDS", 1.5)
    assert experiments.run_experiment(config, workers=1)[1:] == (0, 2, 1)
    assert "hung past its time limit" in experiments.load_results(OUT)["error"][0]
    (study / "closed").unlink()
    assert experiments.run_experiment(config, workers=1)[1:] == (1, 1, 0)


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_experiment_keeps_its_runs_and_leaves_no_worker(
    write_config, gated, start_run, study, wait_until, is_gone, name, status
):
    config = write_config(DESCENT, gated)
    process = start_run(config, "--workers", 1)
    (worker,) = wait_until(lambda: waiting_workers(study))
    wait_until(lambda: len(experiments.load_results(OUT)) == 2)
    process.send_signal(getattr(signal, name))
    assert process.wait() == status
    wait_until(lambda: is_gone(worker))
    assert "Traceback" not in process.stderr.read()
    assert (study / OUT / "results.csv").exists() == (status == 130)
    (study / "closed").unlink()
    assert experiments.run_experiment(config, workers=1)[1:] == (2, 2, 0)


def test_a_full_disk_loses_no_committed_run(write_config, monkeypatch):
    def store_on_a_small_disk(connection, plan):
        store = Store(connection, plan)
        (pages,) = connection.execute("PRAGMA page_count").fetchone()
        connection.execute(f"PRAGMA max_page_count = {pages + 2}")
        return store

    config = write_config(runs=100)
    with monkeypatch.context() as patch:
        patch.setattr("experiments.running.experiment.Store", store_on_a_small_disk)
        with pytest.raises(InputError, match="disk is full"):
            experiments.run_experiment(config, workers=1)
    assert sqlite3.connect(f"{OUT}/results.db").execute("PRAGMA integrity_check").fetchone() == (
        "ok",
    )
    _, kept, made, failed = experiments.run_experiment(config, workers=1)
    assert (kept > 0, kept + made, failed) == (True, 100, 0)


def test_a_cluster_needs_no_shared_files_and_survives_a_lost_worker(
    cluster, write_config, gated, start_run, study, wait_until, is_gone
):
    config = write_config(gated, runs=6)
    (study / "closed").unlink()
    experiments.run_experiment(config, "local", workers=1)
    for mark in study.glob("*.pid"):
        mark.unlink()
    (study / "closed").touch()

    process = start_run(config, "--scheduler", cluster.address)
    wait_until(lambda: len(waiting_workers(study)) == 2)
    (study / "my_ideas.py").unlink()
    (study / "a.txt").unlink()
    orphans = psutil.Process(cluster.workers[0].pid).children()
    cluster.workers[0].kill()
    wait_until(lambda: all(map(is_gone, orphans)))
    (study / "closed").unlink()
    assert process.wait() == 0, process.stderr.read()
    columns = ["run", "seed", "cost", "steps", "status"]
    assert experiments.load_results(OUT)[columns].equals(experiments.load_results("local")[columns])


def test_a_lost_scheduler_stops_the_experiment_with_its_runs_kept(
    cluster, write_config, gated, start_run, study, wait_until, monkeypatch
):
    monkeypatch.setenv("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "1s")
    process = start_run(write_config(DESCENT, gated), "--scheduler", cluster.address)
    wait_until(lambda: waiting_workers(study) and len(experiments.load_results(OUT)) == 2)
    cluster.scheduler.kill()
    assert process.wait() == 1
    assert "lost the Dask scheduler" in process.stderr.read()
    assert experiments.load_results(OUT)["status"].tolist() == ["ok", "ok"]
