"""Cutting numba's long reports down to the reason and the line."""

import linecache
import re
from types import FunctionType

from hyflex.errors import CompileError

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PIPELINE = re.compile(r"^Failed in \w+ mode pipeline.*$", re.MULTILINE)
_DETAILS = re.compile(r'^\s*(During: |File "|There are \d+ candidate)', re.MULTILINE)
_UNTYPED = re.compile(r"Untyped global name '(\w+)'.*<class '(\w+)'>")
_READ_ONLY = (
    "this array is read-only here. A solution's array takes single elements, as in array[i, j] = x,"
    " or hyflex.arrays.edit(array) for more; a Constant's arrays cannot be written"
)


def reason_of(error: Exception) -> str:
    """Return what went wrong, in a line or two."""
    report = _COLOUR.sub("", str(error))
    if "Cannot modify readonly array" in report:
        return _READ_ONLY
    reason = " ".join(_DETAILS.split(_PIPELINE.sub("", report))[0].split())
    if untyped := _UNTYPED.search(reason):
        name, kind = untyped.groups()
        if kind == "function":
            return f"{name} is a plain Python function; mark it with @hyflex.compiled"
        return f"{name} is a Python {kind}, which compiled code cannot use"
    return reason


def compile_error(function: FunctionType, error: Exception) -> CompileError:
    """Return the error to show for a function that numba refused."""
    filename, line = function.__code__.co_filename, function.__code__.co_firstlineno
    location = getattr(error, "loc", None)
    if getattr(location, "filename", None) == filename:
        line = location.line  # type: ignore[union-attr]
    source = linecache.getline(filename, line).strip()
    place = f'  File "{filename}", line {line}' + (f"\n    {source}" if source else "")
    return CompileError(f"cannot compile {function.__qualname__}: {reason_of(error)}\n{place}")
