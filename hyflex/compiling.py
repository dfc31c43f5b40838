"""The marks that say what may be compiled. Importing them does not load numba."""

import functools
import inspect
from collections.abc import Callable
from numbers import Integral
from types import FunctionType
from typing import Any, TypeVar, overload

Function = TypeVar("Function", bound=Callable[..., Any])

_MARK = "_hyflex_inline"


def _taking_whole_numbers_as_floats(constructor: FunctionType) -> Any:
    """Let 1 stand for 1.0 where the default is a float, as a compiled attribute keeps its type."""
    parameters = inspect.signature(constructor).parameters.values()
    names = {each.name for each in parameters if isinstance(each.default, float)}
    code = constructor.__code__
    places = {
        code.co_varnames.index(name) for name in names & {*code.co_varnames[: code.co_argcount]}
    }

    def widened(value: Any, is_float: bool) -> Any:
        is_whole = isinstance(value, Integral) and not isinstance(value, bool)
        return float(value) if is_float and is_whole else value

    @functools.wraps(constructor)
    def construct(*arguments: Any, **keywords: Any) -> None:
        constructor(
            *(widened(value, place in places) for place, value in enumerate(arguments)),
            **{name: widened(value, name in names) for name, value in keywords.items()},
        )

    return construct if names else constructor


class Compiled:
    """An ordinary object whose attributes and methods compiled code can use."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        is_ours = cls.__module__.partition(".")[0] in ("hyflex", "domains", "hyperheuristics")
        if isinstance(constructor := vars(cls).get("__init__"), FunctionType) and not is_ours:
            cls.__init__ = _taking_whole_numbers_as_floats(constructor)  # type: ignore[method-assign]


class Constant(Compiled):
    """Fixed data. Runs share it, and compiled code may only read it."""


class Solution(Compiled):
    """What a compiled domain keeps in a memory slot: numbers, and arrays of fixed size."""


class Indexed(Constant):
    """Stands for its array `values`, and hears of every read. Compiled code may index it too.

    A subclass has `_element(indices)`, `_row(index)` and `_whole()`, and `_assign(indices, value)`
    if it can be written. To hear which cells a slice or an array of indices picks, it also has
    `_numbers()`, `_before_reading_cells(numbers)` and perhaps `_assign_cells(numbers, values)`.
    """

    values: Any
    _element: Any
    _row: Any
    _whole: Any
    _assign: Any

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, index: Any) -> Any:
        indices = index if type(index) is tuple else (index,)
        for each in indices:
            if not isinstance(each, Integral) or isinstance(each, bool):
                return self._part(index)
        if len(indices) == self.values.ndim:
            return self._element(indices)
        return self._row(indices[0])[indices[1:]]

    def _part(self: Any, index: Any) -> Any:
        if not hasattr(type(self), "_numbers"):
            return self._whole()[index]
        return self._before_reading_cells(self._numbers()[index])[index]

    def __setitem__(self: Any, index: Any, value: Any) -> None:
        if hasattr(type(self), "_assign_cells"):
            self._assign_cells(self._numbers()[index][None], value)
        else:
            self._assign(index if type(index) is tuple else (index,), value)

    def __iter__(self) -> Any:
        return iter(self._whole())


class Unavailable(str):
    """An attribute that compiled code must not use. The text completes "the attribute ..."."""


# The methods that compiled code calls without naming them.
IMPLICIT_METHODS = (
    *("__len__", "_element", "_row", "_whole", "_assign"),
    *("_numbers", "_before_reading_cells", "_assign_cells"),
)


@overload
def compiled(function: Function, /) -> Function: ...
@overload
def compiled(*, inline: bool | None = None) -> Callable[[Function], Function]: ...
def compiled(function: Any = None, /, *, inline: bool | None = None) -> Any:
    """Let compiled code call a function. Called from Python, it stays plain Python.

    `inline=True` forces a function or method into its callers, and `False` keeps it out.
    """

    def mark(function: Function) -> Function:
        setattr(function, _MARK, inline)
        return function

    return mark if function is None else mark(function)


def is_marked(function: object) -> bool:
    """Tell whether `compiled` was applied to a function."""
    return _MARK in getattr(function, "__dict__", ())


def inline_wish(function: object) -> bool | None:
    """Return the `inline` option that a function was marked with."""
    return getattr(function, _MARK, None)


class Method:
    """A class member that stands for a function and carries facts about it."""

    function: Any

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return self.function.__get__(instance, owner)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.function(*arguments, **keywords)


def function_behind(member: object) -> FunctionType | None:
    """Return the function that a class member calls, if it is a plain or static method."""
    if isinstance(member, Method):
        member = member.function
    elif isinstance(member, staticmethod):
        member = member.__func__
    return member if isinstance(member, FunctionType) else None
