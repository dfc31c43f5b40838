"""Lines of source that machine code names without knowing where they are.

Machine code holds the digest of a function's bytecode and the number of an instruction. The file
and the line are looked up when an error is raised, so cached code survives a comment or a move.
"""

import sys
from collections.abc import Iterator
from types import CodeType, TracebackType
from typing import Any, NamedTuple, NoReturn

from hyflex.jit.digests import digest

_latest: dict[str, CodeType] = {}


class Location(NamedTuple):
    """A line of source, as a traceback shows it."""

    function: str
    filename: str
    line: int


class Place(NamedTuple):
    """An instruction of a function. Unpickling it gives its `Location` of today."""

    code: str
    instruction: int

    def __reduce__(self) -> Any:
        return locate, tuple(self)


def nested(code: CodeType) -> Iterator[CodeType]:
    """Yield a function's code, and that of the functions and comprehensions inside it."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def register(code: CodeType, docstring: str | None) -> str:
    """Return a digest of what code does, and remember where it stands now."""
    parts = []
    for part in nested(code):
        constants = [
            sorted(map(repr, constant)) if isinstance(constant, frozenset) else constant
            for constant in part.co_consts[bool(docstring) and part.co_consts[0] == docstring :]
            if not isinstance(constant, CodeType)
        ]
        names = (part.co_qualname, part.co_names, part.co_varnames, part.co_freevars)
        arguments = (part.co_argcount, part.co_kwonlyargcount, part.co_flags)
        parts.append((names, arguments, part.co_code, part.co_exceptiontable, constants))
    _latest[key := digest(*parts)] = code
    return key


def place_of(code: str, line: int) -> Place:
    """Return the first instruction on a line."""
    lines = _lines(_latest[code])
    return Place(code, lines.index(line) if line in lines else 0)


def locate(code: str, instruction: int) -> Location:
    """Return where an instruction stands."""
    found = _latest[code]
    line = _lines(found)[instruction] or found.co_firstlineno
    return Location(found.co_name, found.co_filename, line)


def raise_index_error(code: str, instruction: int, index: int, size: int, axis: int) -> NoReturn:
    """Report a bad index for machine code. The axis is -1 for an array that has only one."""
    where = "" if axis < 0 else f" on axis {axis}"
    error = IndexError(f"index {index} is out of bounds for size {size}{where}")
    raise error.with_traceback(_traceback_at(locate(code, instruction)))


def _traceback_at(location: Location) -> TracebackType:
    """Make a traceback entry. It needs a real frame, so a stand-in for the function is run."""
    stand_in = compile("current_frame()", location.filename, "eval")
    stand_in = stand_in.replace(co_name=location.function, co_firstlineno=location.line)
    frame = eval(stand_in, {"current_frame": sys._getframe})
    return TracebackType(None, frame, -1, location.line)


def _lines(code: CodeType) -> list[int | None]:
    return [line for part in nested(code) for line, *_ in part.co_positions()]
