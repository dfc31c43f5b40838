"""Running one compiled function from Python."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np

from hyflex.compiling import Compiled, function_behind
from hyflex.jit.adapter.kinds import kind_of
from hyflex.jit.layout import Layout
from hyflex.jit.machine_code import Entry
from hyflex.jit.programs import load


def call(function: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    """Run a function or a bound method compiled, as for preparing an instance's tables.

    Changes to arrays and to `Compiled` arguments are kept, as they would be in Python.
    """
    if inspect.ismethod(function):
        arguments = (function.__self__, *arguments)
        function = function.__func__
    function = function_behind(function) or function
    bound = inspect.signature(function).bind(*arguments, **keywords)
    bound.apply_defaults()
    layout = Layout()
    passed = [_pass(value, layout) for value in bound.arguments.values()]
    entry = Entry(function, tuple(kind for kind, _ in passed), releases_lock=True)
    try:
        result = load({"call": entry}, function.__qualname__).functions["call"](
            *(value for _, value in passed)
        )
    finally:
        layout.write_back()
    return _detach(result)


def _pass(value: Any, layout: Layout) -> tuple[Any, Any]:
    if isinstance(value, Compiled):
        placed = layout.place(value)
        return placed.kind, placed.address
    return kind_of(value), value


def _detach(result: Any) -> Any:
    """Copy any array that only borrows its memory from the layout."""
    if type(result) is tuple:
        return tuple(map(_detach, result))
    if isinstance(result, np.ndarray) and result.base is None and not result.flags.owndata:
        return result.copy()
    return result
