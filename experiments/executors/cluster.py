"""The engine for clusters: Dask distributed.

A Dask worker hands each task to a child process of its own. So a task that crashes or hangs costs
the cluster no worker, and several threads of one worker do not share a GIL.
"""

import concurrent.futures
import threading
import time
import uuid
import warnings
from collections import defaultdict
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Any

import distributed

from experiments.executors.base import ProcessExecutor, settle
from experiments.executors.messages import Answer, ClusterError, Task, WorkerLostError
from experiments.executors.process import WorkerProcess
from hyflex.errors import InputError
from hyflex.pickling import python_version

CONNECT_SECONDS = 10
# A client that was killed cannot end its children on the cluster, so they end when left idle.
IDLE_SECONDS = 60
_RECOUNT_SECONDS = 1.0

# On a Dask worker: the children without a task, by the executor that they serve.
_idle_children: defaultdict[str, list[WorkerProcess]] = defaultdict(list)


class DaskExecutor(ProcessExecutor):
    """Runs tasks on the workers of the Dask scheduler at `address`."""

    def __init__(self, address: str) -> None:
        try:
            self._client = distributed.Client(
                address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from error
        self._address = address
        self._name = uuid.uuid4().hex
        self._open: set[Future[Any]] = set()
        self._lock = threading.Lock()
        self._is_shut_down = False
        self._workers, self._recount_at = 0, 0.0
        self._checked: set[str] = set()
        try:
            self._recount()
        except ClusterError as error:
            self._client.close()
            raise InputError(str(error)) from None

    @property
    def workers(self) -> int:
        if time.monotonic() >= self._recount_at:
            self._recount()
        return self._workers

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        with self._lock:
            was_shut_down, self._is_shut_down = self._is_shut_down, True
            futures = list(self._open)
        if cancel_futures:
            for future in futures:
                future.cancel()
        if was_shut_down:
            return
        if wait:
            self._close_after(futures)
        else:
            threading.Thread(target=self._close_after, args=(futures,)).start()

    def _recount(self) -> None:
        """Count the threads, and look at the Python of workers that have joined."""
        try:
            threads = self._client.nthreads()
            has_newcomers = not threads.keys() <= self._checked
            versions = self._client.get_versions()["workers"] if has_newcomers else {}
        except Exception as error:
            raise self._lost_scheduler() from error
        for address, found in versions.items():
            # A worker that is too busy to answer checks for itself when it gets a task.
            if version := found.get("host", {}).get("python"):
                _check_python(address, ".".join(version.split(".")[:2]), python_version())
        self._checked = set(threads)
        self._workers = sum(threads.values())
        self._recount_at = time.monotonic() + _RECOUNT_SECONDS

    def _dispatch(self, task: Task, future: Future[Any]) -> None:
        if self._is_shut_down:
            raise RuntimeError("cannot schedule new futures after shutdown")
        if self._client.status != "running":
            raise self._lost_scheduler()
        with warnings.catch_warnings():
            # An instance goes with each task, so that no worker holds its only copy.
            warnings.filterwarnings("ignore", "Sending large graph")
            remote = self._client.submit(
                partial(_perform_in_child, self._name, python_version(), task),
                key=f"hyflex-{uuid.uuid4().hex}",
            )
        with self._lock:
            self._open.add(future)
        future.add_done_callback(partial(self._forget, remote))
        remote.add_done_callback(lambda _: settle(future, partial(self._fetch, remote)))

    def _fetch(self, remote: distributed.Future) -> Answer:
        try:
            return remote.result()
        except ClusterError:
            raise
        except distributed.KilledWorker as error:
            raise WorkerLostError("every Dask worker that took the task died") from error
        except (concurrent.futures.CancelledError, distributed.comm.CommClosedError) as error:
            raise self._lost_scheduler() from error
        except Exception as error:
            raise ClusterError(
                f"a worker of {self._address} cannot take tasks ({error}): "
                "install the same Python and hyflex on every worker"
            ) from error

    def _forget(self, remote: distributed.Future, future: Future[Any]) -> None:
        with self._lock:
            self._open.discard(future)
        if future.cancelled():
            future.set_running_or_notify_cancel()
        remote.release()

    def _close_after(self, futures: list[Future[Any]]) -> None:
        concurrent.futures.wait(futures)
        if self._client.status == "running":
            with suppress(Exception):  # Children that this misses end when left idle.
                self._client.run(_end_children, self._name, callback_timeout=CONNECT_SECONDS)
        self._client.close()

    def _lost_scheduler(self) -> ClusterError:
        return ClusterError(f"lost the Dask scheduler at {self._address}")


def _check_python(address: str, on_worker: str, on_client: str) -> None:
    if on_worker != on_client:
        raise ClusterError(
            f"the Dask worker {address} has Python {on_worker}, and the experiment runs on Python "
            f"{on_client}: install the same Python and hyflex on every worker"
        )


def _perform_in_child(executor_name: str, client_python: str, task: Task) -> Answer:
    worker = distributed.get_worker()
    _check_python(worker.address, python_version(), client_python)  # It may have joined late.
    key = worker.get_current_task()

    def is_abandoned() -> bool:
        state = worker.state.tasks.get(key)
        return state is None or state.state == "cancelled"

    idle = _idle_children[executor_name]
    try:
        child = idle.pop()
    except IndexError:
        child = WorkerProcess(IDLE_SECONDS)
    try:
        return child.perform(task, is_abandoned)
    finally:
        idle.append(child)


def _end_children(executor_name: str) -> None:
    for child in _idle_children.pop(executor_name, []):
        child.close()
