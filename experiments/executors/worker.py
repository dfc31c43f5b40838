"""The program in a worker process: answer tasks until the parent goes away."""

import ctypes
import faulthandler
import os
import pickle
import signal
import sys
import threading
import time
from typing import IO, Any

import psutil

from experiments.executors.messages import Answer, Task, TimeLimit
from hyflex import pickling

# Work without a time budget hangs once it has shown no sign of life for this long.
SILENCE_SECONDS = 600.0
_PR_SET_PDEATHSIG = 1
_to_parent: IO[bytes] | None = None


def expect_progress_within(seconds: float) -> None:
    """Have this worker stopped unless its task ends, or calls this again, within `seconds`.

    Outside a worker this does nothing.
    """
    _send(TimeLimit(seconds))


def serve(parent_id: int) -> None:
    """Read tasks from standard input, and write their answers to standard output."""
    global _to_parent
    _end_with_parent(parent_id)
    from_parent, _to_parent = _take_standard_streams()
    faulthandler.enable()
    opened: dict[str, Any] = {}
    try:
        while True:
            _send(_perform(pickle.load(from_parent), opened))
    except (EOFError, BrokenPipeError, pickle.UnpicklingError):
        os._exit(0)  # Threads that a task left behind must not keep the process alive.


def _perform(task: Task, opened: dict[str, Any]) -> Answer:
    try:
        function, args, kwargs = pickle.loads(task.call)
        if task.parcel is not None:
            if task.parcel.key not in opened:
                opened.clear()
                opened[task.parcel.key] = pickle.loads(task.parcel.data)
            args = (opened[task.parcel.key], *args)
        return Answer(pickling.dumps(function(*args, **kwargs)))
    except BaseException as error:
        return Answer.of_error(error)


def _send(message: Answer | TimeLimit) -> None:
    if _to_parent is not None:
        pickle.dump(message, _to_parent)
        _to_parent.flush()


def _take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """Move the two pipes out of the way of a task's `print` and `input`."""
    pipes = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipes


def _end_with_parent(parent_id: int) -> None:
    if sys.platform == "linux":
        # Unlike a thread, the kernel also ends a worker that is stuck holding the GIL.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent_id:
            os._exit(1)
    else:
        threading.Thread(target=_watch_parent, args=(parent_id,), daemon=True).start()


def _watch_parent(parent_id: int) -> None:
    try:
        parent = psutil.Process(parent_id)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.5)
    finally:
        os._exit(1)
