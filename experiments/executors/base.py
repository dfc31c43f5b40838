"""What the two engines share."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import suppress
from typing import Any

from experiments.executors.messages import Answer, Task


class ProcessExecutor(Executor, ABC):
    """An executor whose tasks run in worker processes, each replaced if it dies or hangs.

    A task whose worker is lost for good raises `WorkerLostError`, and no other task suffers.
    `shutdown(cancel_futures=True)` also stops the tasks that are running, and so does leaving a
    `with` block.
    """

    @property
    @abstractmethod
    def workers(self) -> int:
        """How many tasks can run at once."""

    @property
    def _max_workers(self) -> int:
        """The name under which the standard library's executors give their size."""
        return max(1, self.workers)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Schedule `fn(*args, **kwargs)`. A `Parcel` as first argument arrives opened."""
        future: Future[Any] = Future()
        self._dispatch(Task.of(fn, args, kwargs), future)
        return future

    def __exit__(self, *exception: object) -> None:
        self.shutdown(cancel_futures=True)

    @abstractmethod
    def _dispatch(self, task: Task, future: Future[Any]) -> None:
        """Start the task on its way, and settle `future` when it is answered."""


def settle(future: Future[Any], get_answer: Callable[[], Answer]) -> None:
    """Give `future` the result or exception of an answer, unless it has been cancelled."""
    with suppress(InvalidStateError):
        try:
            result = get_answer().open()
        except Exception as error:
            future.set_exception(error)
        else:
            future.set_result(result)
