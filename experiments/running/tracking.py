"""Carrying what workers load for a problem and a method back to the record."""

import pickle
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from experiments.executors.base import ProcessExecutor
from experiments.executors.messages import Parcel
from experiments.provenance.loads import Load, loads_behind
from experiments.provenance.watching import watching

Loads = tuple[frozenset[Load], frozenset[Load]]
Keys = tuple[str, str]

# By fingerprint. They add up over runs, as code may keep what it has loaded in an earlier one.
_paths: defaultdict[str, set[str]] = defaultdict(set)
# In the master of a parallel method: what the answers to its tasks have brought.
_arrived: dict[Keys, tuple[set[Load], set[Load]]] = {}


def tracking(keys: Keys) -> AbstractContextManager[None]:
    """Note what is loaded inside the block for a problem and a method, by their fingerprints."""
    return watching(_paths[keys[0]], _paths[keys[1]])


def tracked_loads(keys: Keys) -> Loads:
    """Return all that this process has loaded for the problem, and for the method."""
    return loads_behind(_paths[keys[0]]), loads_behind(_paths[keys[1]])


def tracked_parcel(parcel: Parcel) -> Parcel:
    """Have the imports that opening a problem's parcel causes count as that problem's."""
    return parcel._replace(data=pickle.dumps(_OnArrival(_open, parcel.key, parcel.data)))


class TrackedExecutor(Executor):
    """For a parallel method, whose tasks load files in other processes than its run's own."""

    def __init__(self, executor: ProcessExecutor, keys: Keys) -> None:
        self._executor = executor
        self._keys = keys
        self._max_workers = executor._max_workers
        _arrived.pop(keys, None)

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """Schedule a call, as an executor does."""
        return self._executor.submit(_perform, self._keys, partial(fn, *args, **kwargs))

    def add_loads(self, own: Loads) -> Loads:
        """Return the master's loads together with those of the tasks."""
        by_domain, by_method = _arrived.pop(self._keys, (set(), set()))
        return own[0] | by_domain, own[1] | by_method


class _OnArrival:
    """Turns into the result of a call in the process that unpickles it."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self.call


def _open(key: str, data: bytes) -> Any:
    with tracking((key, key)):
        return pickle.loads(data)


def _perform(keys: Keys, call: Callable[[], Any]) -> _OnArrival:
    with tracking(keys):
        result = call()
    return _OnArrival(_deliver, keys, tracked_loads(keys), result)


def _deliver(keys: Keys, loads: Loads, result: Any) -> Any:
    for known, new in zip(_arrived.setdefault(keys, (set(), set())), loads, strict=True):
        known.update(new)
    return result
