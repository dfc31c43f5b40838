"""Fixtures for tests of commands and of the processes that they start."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
import yaml

import experiments
from experiments.cli import main

_PATIENCE_SECONDS = 90
# The processes that tests start run the code under test, whatever else is installed.
_PROJECT = str(Path(experiments.__file__).parents[1])


def _wait_until(condition):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return value


@pytest.fixture(scope="session")
def wait_until():
    return _wait_until


@pytest.fixture(scope="session")
def is_gone():
    def is_gone(process):
        try:
            return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    return is_gone


@pytest.fixture
def silent_address():
    """An address on loopback that belongs to the test, and where nothing answers."""
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{silent.getsockname()[1]}"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """A Dask scheduler and two worker processes on loopback, in a folder of their own."""
    distributed = pytest.importorskip("distributed")
    folder = tmp_path_factory.mktemp("cluster")
    contact = folder / "scheduler.json"
    on_loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    environment = os.environ | {"PYTHONPATH": _PROJECT}
    processes = []

    def start(program, *words):
        command = [sys.executable, "-m", f"distributed.cli.{program}", *words, *on_loopback]
        with open(folder / f"{len(processes)}.log", "wb") as log:
            processes.append(
                subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
            )

    try:
        start("dask_scheduler", "--port", "0", "--scheduler-file", str(contact))
        _wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        for _ in range(2):
            start("dask_worker", address, "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=_PATIENCE_SECONDS)
        yield SimpleNamespace(address=address, scheduler=processes[0], workers=processes[1:])
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture
def study(tmp_path, monkeypatch):
    """A working folder with a user's Python file and two instances."""
    shutil.copy(Path(__file__).with_name("my_ideas.py"), tmp_path)
    (tmp_path / "a.txt").write_text("314 159 265 358 979 323 846 264 338 327 950 288")
    (tmp_path / "b.txt").write_text("271 828 182 845 904 523 536 28 747 135 266 249")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", _PROJECT)
    return tmp_path


@pytest.fixture
def write_config(study):
    def write_config(*methods, instances=("a.txt",), **keys):
        config = {
            "runs": 2,
            "budget": {"steps": 20},
            "problems": [{"domain": "my_ideas.py:Partition", "instances": list(instances)}],
            "hyperheuristics": list(methods) or ["my_ideas.py:Descent"],
        }
        (study / "study.yaml").write_text(yaml.safe_dump(config | keys, sort_keys=False))
        return study / "study.yaml"

    return write_config


@pytest.fixture
def hyflex_command(capfd):
    """Carry out a command in this process, and return its status and what it printed."""

    def hyflex_command(*words):
        capfd.readouterr()
        status = main([str(word) for word in words])
        out, err = capfd.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return hyflex_command


@pytest.fixture
def no_report(monkeypatch):
    monkeypatch.setattr("experiments.report.write_report", lambda folder: None)
