"""Pickling for workers, which may not have the user's files."""

import io
import marshal
import sys
from types import CodeType
from typing import Any

import cloudpickle

from hyflex.errors import InputError


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # cloudpickle drops a function's file name, which tracebacks and compile errors point at.
        if isinstance(value, CodeType):
            return _load_code, (python_version(), marshal.dumps(value))
        return super().reducer_override(value)


def python_version() -> str:
    """Return the part of Python's version on which bytecode depends, such as "3.11"."""
    return ".".join(map(str, sys.version_info[:2]))


def _load_code(version: str, data: bytes) -> CodeType:
    # Another version's bytecode would load, and then crash the interpreter.
    if version != python_version():
        raise InputError(f"code from Python {version} cannot run on Python {python_version()}")
    return marshal.loads(data)


def dumps(value: object) -> bytes:
    """Pickle `value`, together with the classes and functions that cannot be imported."""
    stream = io.BytesIO()
    _Pickler(stream).dump(value)
    return stream.getvalue()
