"""The default engine: worker processes on this machine."""

import queue
import threading
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from typing import Any

from experiments.executors.base import ProcessExecutor, settle
from experiments.executors.messages import Task
from experiments.executors.process import WorkerProcess


class LocalExecutor(ProcessExecutor):
    """Runs tasks in up to `workers` processes, each fed by a thread and started on demand.

    The standard library's process pool would not do: one dead worker breaks all of it, and it
    cannot stop a task that hangs.
    """

    def __init__(self, workers: int) -> None:
        self._queue: queue.SimpleQueue[tuple[Task, Future[Any]] | None] = queue.SimpleQueue()
        self._is_shut_down = False
        self._processes = [WorkerProcess() for _ in range(workers)]
        self._threads = [
            threading.Thread(target=self._feed, args=(process,), daemon=True)
            for process in self._processes
        ]
        for thread in self._threads:
            thread.start()

    @property
    def workers(self) -> int:
        return len(self._processes)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._is_shut_down = True
        if cancel_futures:
            self._cancel_waiting()
            for process in self._processes:
                process.close()
        for _ in self._threads:
            self._queue.put(None)
        if wait:
            for thread in self._threads:
                thread.join()

    def _dispatch(self, task: Task, future: Future[Any]) -> None:
        if self._is_shut_down:
            raise RuntimeError("cannot schedule new futures after shutdown")
        self._queue.put((task, future))

    def _feed(self, process: WorkerProcess) -> None:
        for task, future in iter(self._queue.get, None):
            if future.set_running_or_notify_cancel():
                settle(future, partial(process.perform, task))
        process.close()

    def _cancel_waiting(self) -> None:
        with suppress(queue.Empty):
            while True:
                if (item := self._queue.get_nowait()) is not None:
                    item[1].cancel()
                    item[1].set_running_or_notify_cancel()
