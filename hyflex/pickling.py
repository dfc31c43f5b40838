"""Pickling for workers, which may not have the user's files."""

import io
import marshal
from types import CodeType
from typing import Any

import cloudpickle


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # cloudpickle drops a function's file name, which tracebacks and compile errors point at.
        if isinstance(value, CodeType):
            return marshal.loads, (marshal.dumps(value),)
        return super().reducer_override(value)


def dumps(value: object) -> bytes:
    """Pickle `value`, together with the classes and functions that cannot be imported."""
    stream = io.BytesIO()
    _Pickler(stream).dump(value)
    return stream.getvalue()
