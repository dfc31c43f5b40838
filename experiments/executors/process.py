"""A worker process as its parent sees it: started on demand, watched, and replaced when lost."""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

from experiments.executors.messages import Answer, Task, TimeLimit, WorkerLostError

# A worker may die through no fault of its task, so a task gets a second one.
ATTEMPTS = 2
_WATCH_SECONDS = 0.2
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
# A fresh interpreter, unlike multiprocessing's, never imports the user's main script again.
_PROGRAM = "from experiments.executors.worker import serve; serve({parent_id})"


class WorkerProcess:
    """Performs one task at a time in a child process.

    Parameters
    ----------
    idle_seconds
        How long the child waits for another task before it is ended.
    """

    def __init__(self, idle_seconds: float = math.inf) -> None:
        self._idle_seconds = idle_seconds
        self._child: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._closed = False
        self._parcel_key: str | None = None
        self._deadline = math.inf
        self._is_abandoned: Callable[[], bool] = _never

    def perform(self, task: Task, is_abandoned: Callable[[], bool] | None = None) -> Answer:
        """Return the task's answer, which holds a `WorkerLostError` if no child could give one."""
        self._is_abandoned = is_abandoned or _never
        try:
            return self._perform(task)
        except WorkerLostError as error:
            return Answer.of_error(error)
        finally:
            self._is_abandoned = _never
            self._deadline = time.monotonic() + self._idle_seconds

    def close(self) -> None:
        """End the child now, whatever it is doing. Any thread may call this."""
        with self._lock:
            self._closed = True
            if self._child is not None:
                _kill(self._child)

    def _perform(self, task: Task) -> Answer:
        for _ in range(ATTEMPTS):
            self._deadline = math.inf
            child = self._living_child()
            try:
                return self._exchange(child, task)
            except (EOFError, OSError, ValueError, pickle.UnpicklingError):  # A pipe has closed.
                _kill(child)
            if time.monotonic() > self._deadline:
                raise WorkerLostError("the worker hung past its time limit, and was stopped")
        raise WorkerLostError(
            f"the worker died in each of {ATTEMPTS} attempts, {_describe_exit(child.returncode)}"
        )

    def _exchange(self, child: subprocess.Popen[bytes], task: Task) -> Answer:
        assert child.stdin is not None and child.stdout is not None
        if task.parcel is not None and task.parcel.key == self._parcel_key:
            task = task._replace(parcel=task.parcel._replace(data=b""))
        pickle.dump(task, child.stdin)
        child.stdin.flush()
        while isinstance(message := pickle.load(child.stdout), TimeLimit):
            self._deadline = time.monotonic() + message.seconds
        if task.parcel is not None:
            # After an error, the child may not have opened the parcel.
            self._parcel_key = task.parcel.key if message.traceback is None else None
        return message

    def _living_child(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed or self._is_abandoned():
                raise WorkerLostError("the task was cancelled")
            if self._child is None or self._child.poll() is not None:
                self._child, self._parcel_key = _start_child(), None
                threading.Thread(target=self._watch, args=(self._child,), daemon=True).start()
            return self._child

    def _watch(self, child: subprocess.Popen[bytes]) -> None:
        while child.poll() is None:
            if time.monotonic() > self._deadline or self._is_abandoned():
                _kill(child)
            time.sleep(_WATCH_SECONDS)
        for pipe in filter(None, (child.stdin, child.stdout)):
            with suppress(OSError):
                pipe.close()


def _never() -> bool:
    return False


def _start_child() -> subprocess.Popen[bytes]:
    environment = dict.fromkeys(_THREAD_COUNTS, "1") | dict(os.environ)
    environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM.format(parent_id=os.getpid())],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=environment,
        # Ctrl-C goes to the parent alone, which decides what becomes of its workers.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _kill(child: subprocess.Popen[bytes]) -> None:
    """End the child, and whatever it has started."""
    descendants = []
    if child.poll() is None:
        with suppress(psutil.Error):
            descendants = psutil.Process(child.pid).children(recursive=True)
        child.kill()
    for process in descendants:
        with suppress(psutil.Error):
            process.kill()
    child.wait()


def _describe_exit(status: int) -> str:
    if status >= 0:
        return f"with exit status {status}"
    return f"from signal {-status} ({signal.strsignal(-status)})"
