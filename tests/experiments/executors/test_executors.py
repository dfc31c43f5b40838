"""Both engines keep the same promises. The Dask cluster is a real one, on loopback."""

import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor

import psutil
import pytest

from experiments import create_executor
from experiments.executors.messages import Parcel
from experiments.executors.worker import expect_progress_within
from hyflex import InputError


@pytest.fixture(scope="module", params=["local", "dask"])
def executor(request):
    is_local = request.param == "local"
    engine = (
        {"workers": 2} if is_local else {"scheduler": request.getfixturevalue("cluster").address}
    )
    with create_executor(**engine) as executor:
        yield executor


def test_tasks_run_in_other_processes(executor):
    assert executor.workers == 2
    assert list(executor.map(lambda number: number**2, range(6))) == [0, 1, 4, 9, 16, 25]
    assert executor.submit(os.getpid).result() != os.getpid()


def test_an_exception_arrives_with_its_traceback(executor):
    def divide(number):
        return 1 / number

    with pytest.raises(ZeroDivisionError) as raised:
        executor.submit(divide, 0).result()
    assert "in divide" in str(raised.value.__cause__)


def test_a_task_that_prints_reads_or_exits_harms_nothing(executor):
    assert executor.submit(lambda: os.write(1, b"noise\n")).result() == 6
    assert executor.submit(lambda: sys.stdin.read()).result() == ""
    with pytest.raises(RuntimeError, match="SystemExit"):
        executor.submit(sys.exit, 3).result()


def test_a_parcel_arrives_opened(executor):
    parcels = [Parcel.of([1, 2]), Parcel.of([3])]
    futures = [executor.submit(sum, parcels[index]) for index in (0, 0, 0, 1, 0, 1, 1)]
    assert [future.result() for future in futures] == [3] * 7
    assert executor.submit(len, parcels[0]).result() == 2


def test_a_task_whose_worker_dies_gets_another(executor, tmp_path):
    def die_once(mark):
        if not mark.exists():
            mark.touch()
            os._exit(1)
        return "done"

    assert executor.submit(die_once, tmp_path / "mark").result() == "done"


def test_a_task_that_kills_or_hangs_its_worker_fails_alone(executor):
    def hang():
        expect_progress_within(0.1)
        time.sleep(600)

    killing, hanging = executor.submit(os._exit, 9), executor.submit(hang)
    others = [executor.submit(abs, -number) for number in range(4)]
    with pytest.raises(BrokenExecutor, match="exit status 9"):
        killing.result()
    with pytest.raises(BrokenExecutor, match="hung past its time limit"):
        hanging.result()
    assert [future.result() for future in others] == [0, 1, 2, 3]


def test_workers_keep_numerical_libraries_to_one_thread(executor):
    threads = executor.submit(os.getenv, "OPENBLAS_NUM_THREADS").result()
    assert threads == os.environ.get("OPENBLAS_NUM_THREADS", "1")


def test_leaving_the_block_ends_running_tasks(tmp_path, wait_until):
    with create_executor(1) as executor:
        worker = executor.submit(os.getpid).result()
        running, waiting = executor.submit(time.sleep, 600), executor.submit(abs, 1)
        wait_until(running.running)
    assert waiting.cancelled()
    assert not psutil.pid_exists(worker)


def test_no_worker_outlives_a_killed_parent(wait_until, is_gone):
    program = (
        "import os, time; from experiments import create_executor\n"
        "executor = create_executor(1)\n"
        "print(executor.submit(os.getpid).result(), flush=True)\n"
        "executor.submit(time.sleep, 600).result()"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as parent:
        worker = psutil.Process(json.loads(parent.stdout.readline()))
        parent.send_signal(getattr(signal, "SIGKILL", signal.SIGTERM))
    wait_until(lambda: is_gone(worker))


def test_an_impossible_engine_is_refused(silent_address):
    with pytest.raises(InputError, match="workers must be a whole number from 1"):
        create_executor(workers=0)
    with pytest.raises(InputError, match="not both"):
        create_executor(workers=2, scheduler=silent_address)


def test_a_scheduler_that_does_not_answer_is_bad_input(monkeypatch, silent_address):
    pytest.importorskip("distributed")
    monkeypatch.setattr("experiments.executors.cluster.CONNECT_SECONDS", 0.3)
    with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
        create_executor(scheduler=silent_address)


def test_a_missing_extra_names_the_command_that_installs_it(monkeypatch, silent_address):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "experiments.executors.cluster", raising=False)
    with pytest.raises(InputError, match=r"pip install 'hyflex\[dask\]'"):
        create_executor(scheduler=silent_address)


def test_a_worker_with_another_python_is_refused_by_name(cluster, monkeypatch):
    refusal = r"worker tcp://127\S+ has Python 3\.\d+, and the experiment runs on Python 3\.99"
    with create_executor(scheduler=cluster.address) as executor:
        monkeypatch.setattr("experiments.executors.cluster.python_version", lambda: "3.99")
        with pytest.raises(BrokenExecutor, match=refusal):
            executor.submit(abs, 1).result()
    with pytest.raises(InputError, match=refusal):
        create_executor(scheduler=cluster.address)
