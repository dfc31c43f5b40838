"""Compiling functions to fragments, or taking those from the cache."""

import contextlib
import dataclasses
import pickle
import re
from types import FunctionType
from typing import Any

from numba.core import errors
from numba.core.registry import cpu_target

from hyflex.compiling import is_marked
from hyflex.jit import cache
from hyflex.jit.adapter import intrinsics, sequences, tracking  # noqa: F401  (they register their rules)
from hyflex.jit.adapter.calls import Calls
from hyflex.jit.adapter.context import TypingContext
from hyflex.jit.adapter.fragment import Fragment, pack_kind, unpack_kind
from hyflex.jit.adapter.kinds import Callee, is_usable
from hyflex.jit.adapter.pipeline import Pipeline
from hyflex.jit.faults import Fault, FaultsError, reason_of
from hyflex.jit.review import review
from hyflex.jit.settings import checks_bounds, is_shipped
from hyflex.jit.survey import Survey

_REFUSALS = (errors.NumbaError, errors.UnsupportedBytecodeError)
# What a caller is told when the faults of its callee have been noted already.
_NOTED = "the function that is called here does not compile"

# The fragments of this process by their symbols, with their results' types packed.
_known: dict[str, Fragment] = {}


class Compiler:
    """One compilation. numba's global lock must be held while it lasts."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        cpu_target.target_context.refresh()
        self.typing = TypingContext.like(cpu_target.typing_context)
        self._failures: dict[object, list[Fault]] = {}
        # The functions being compiled, callers first, each with the faults of its callees.
        self._stack: list[tuple[FunctionType, tuple[Any, ...], list[Fault]]] = []
        # It stays until the next compilation, for numba's functions that call marked ones.
        Calls.current = Calls(self._compile_callee)

    def fragment(self, function: FunctionType, kinds: tuple[Any, ...]) -> Fragment:
        """Return the code of a function for these argument types, or raise `FaultsError`."""
        key = self.survey.key(function, kinds)
        symbol = f"{re.sub(r'[^A-Za-z0-9_]', '_', function.__name__)}.{key.text}"
        if found := _recall(symbol):
            return dataclasses.replace(found, result=unpack_kind(found.result, kinds))
        if (function, kinds) not in self._failures:
            for callee in key.functions:
                if is_marked(callee) and not is_usable(callee):
                    cpu_target.typing_context.insert_global(callee, Callee((callee,)))
            if fragment := self._compile(function, kinds, symbol):
                fragment.is_portable &= key.is_portable
                _remember(fragment, kinds)
                return fragment
        raise FaultsError(self._failures[function, kinds])

    def _compile(
        self, function: FunctionType, kinds: tuple[Any, ...], symbol: str
    ) -> Fragment | None:
        is_checked = checks_bounds(function, self.survey.mode)
        pipeline = Pipeline(function, kinds, self.typing, checks_bounds=is_checked)
        inherited: list[Fault] = []
        self._stack.append((function, kinds, inherited))
        try:
            if fragment := pipeline.run(symbol, self.survey.code_of(function)):
                return fragment
        except _REFUSALS as error:
            pipeline.errors.append(error)
        finally:
            self._stack.pop()
        self._failures[function, kinds] = inherited + _faults(function, kinds, pipeline.errors)
        return None

    def _compile_callee(self, function: FunctionType, kinds: tuple[Any, ...]) -> Fragment:
        """Compile for a caller that is being typed, which goes on to find its other faults."""
        if any((function, kinds) == entry[:2] for entry in self._stack):
            raise errors.TypingError(f"{function.__qualname__} calls itself; write a loop instead")
        try:
            return self.fragment(function, kinds)
        except FaultsError as error:
            faults = error.faults
        users = [fault for fault in faults if not _is_ours(fault.function)]
        is_for_a_user = not all(_is_ours(caller) for caller, *_ in self._stack)
        if self._stack and (users or not is_for_a_user):
            self._stack[-1][2].extend(users or faults)
            raise errors.TypingError(_NOTED)
        # The project's code has failed on a user's arguments, so their line is the news.
        call = f"{function.__qualname__}({', '.join(map(str, kinds))})"
        raise errors.TypingError(f"in {call}: {faults[0].reason}")


def _is_ours(function: FunctionType) -> bool:
    return is_shipped(function.__code__.co_filename)


def _faults(function: FunctionType, kinds: tuple[Any, ...], found: list[Exception]) -> list[Fault]:
    """Join numba's errors to those from reading the function, which are the better worded."""
    faults = review(function, kinds)
    code = function.__code__
    for error in found:
        location, reason = getattr(error, "loc", None), reason_of(error)
        is_here = getattr(location, "filename", None) == code.co_filename
        line = location.line if is_here else code.co_firstlineno  # type: ignore[union-attr]
        own = [fault for fault in faults if fault.function is function]
        is_known = any(fault.line == line or fault.reason == reason or not is_here for fault in own)
        if not is_known and _NOTED not in str(error):
            faults.append(Fault(function, line, reason))
    return faults


def _recall(symbol: str) -> Fragment | None:
    """Return a fragment from memory or the disk, if all that it calls is there too."""
    if symbol not in _known and (stored := cache.read(_file_name(symbol))):
        stored.needs = {need: _recall(need) for need in stored.needs}
        if all(stored.needs.values()):
            _known[symbol] = stored
    return _known.get(symbol)


def _remember(fragment: Fragment, kinds: tuple[Any, ...]) -> None:
    with contextlib.suppress(pickle.PicklingError, AttributeError, TypeError):
        packed = dataclasses.replace(fragment, result=pack_kind(fragment.result, kinds))
        _known[fragment.symbol] = packed
        if fragment.is_portable:
            stored = dataclasses.replace(packed, needs=dict.fromkeys(fragment.needs))
            cache.write(_file_name(fragment.symbol), stored)


def _file_name(symbol: str) -> str:
    return f"{symbol.rpartition('.')[2]}.part"
