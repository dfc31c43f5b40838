"""What travels between an executor and its workers.

Tasks and answers stay as bytes on the way, so only their two ends import what they hold.
"""

import pickle
import traceback
import uuid
from collections.abc import Callable
from concurrent.futures import BrokenExecutor
from typing import Any, NamedTuple

from hyflex import pickling
from hyflex.errors import HyflexError


class WorkerLostError(BrokenExecutor):
    """A task's worker died or hung. The executor has replaced it, and other tasks go on."""


class ClusterError(HyflexError, BrokenExecutor):
    """The cluster cannot run any task."""


class WorkerTracebackError(Exception):
    """The traceback of an exception in a worker, shown as that exception's cause."""


class Parcel(NamedTuple):
    """A large first argument that many tasks share. A worker keeps the last one that it opened."""

    key: str
    data: bytes

    @classmethod
    def of(cls, value: object) -> "Parcel":
        """Pack `value`."""
        return cls(uuid.uuid4().hex, pickling.dumps(value))


class Task(NamedTuple):
    """A pickled call, and the parcel that holds its first argument, if any."""

    call: bytes
    parcel: Parcel | None

    @classmethod
    def of(cls, function: Callable[..., Any], args: tuple[Any, ...], kwargs: object) -> "Task":
        """Pack a call."""
        if args and isinstance(args[0], Parcel):
            return cls(pickling.dumps((function, args[1:], kwargs)), args[0])
        return cls(pickling.dumps((function, args, kwargs)), None)


class TimeLimit(NamedTuple):
    """A worker's request to be stopped unless it is heard from again within `seconds`."""

    seconds: float


class Answer(NamedTuple):
    """A task's pickled result or, if there is a traceback, its exception."""

    data: bytes
    traceback: str | None = None

    @classmethod
    def of_error(cls, error: BaseException) -> "Answer":
        """Pack an exception, or a stand-in for one that does not survive pickling."""
        text = "".join(traceback.format_exception(error))
        stand_in = RuntimeError(f"{type(error).__name__}: {error}")
        try:
            data = pickling.dumps(error if isinstance(error, Exception) else stand_in)
            pickle.loads(data)
        except Exception:
            data = pickle.dumps(stand_in)
        return cls(data, text)

    def open(self) -> Any:
        """Return the result, or raise the exception."""
        value = pickle.loads(self.data)
        if self.traceback is not None:
            raise value from WorkerTracebackError(f"\n{self.traceback}")
        return value
