"""Our own copies of numba's typing and target contexts. numba's stay as they are."""

from typing import Any, Self

from numba import types
from numba.core import callconv, cpu, typing
from numba.core.runtime.context import NRTContext

from hyflex.jit import places

_REMEMBERED = (types.Number, types.Boolean, types.Array, types.RangeType, types.RangeIteratorType)


class TypingContext(typing.Context):
    """Remembers the types of common operations, which numba works out again on every round."""

    @classmethod
    def like(cls, original: Any) -> Self:
        """Return a context that shares the original's rules."""
        context: Any = cls.__new__(cls)
        vars(context).update(vars(original), _original=original, _signatures={}, _globals_seen={})
        return context

    def resolve_function_type(self, function: Any, arguments: Any, keywords: Any) -> Any:
        if keywords or not all(map(_is_remembered, arguments)):
            return self._original.resolve_function_type(function, arguments, keywords)
        request = (function, *arguments)
        if request not in self._signatures:
            self._signatures[request] = self._original.resolve_function_type(
                function, arguments, keywords
            )
        return self._signatures[request]

    def resolve_value_type(self, value: Any) -> Any:
        if not callable(value):
            return self._original.resolve_value_type(value)
        if id(value) not in self._globals_seen:
            self._globals_seen[id(value)] = value, self._original.resolve_value_type(value)
        return self._globals_seen[id(value)][1]


def _is_remembered(kind: Any) -> bool:
    parts = kind if isinstance(kind, types.BaseTuple) else (kind,)
    return all(isinstance(part, _REMEMBERED) for part in parts)


class TargetContext(cpu.CPUContext):
    """The context that one function is lowered in.

    Attributes
    ----------
    code, line
        The function as `places` knows it, and the line being lowered.
    never_catches
        Whether the function is free of `try`.
    """

    code: str
    filename: str
    line: int
    never_catches: bool

    @classmethod
    def like(cls, original: Any, **facts: object) -> Self:
        """Return a context that shares the original's rules."""
        context: Any = cls.__new__(cls)
        vars(context).update(vars(original), _original=original, line=0, **facts)
        return context

    @property
    def call_conv(self) -> "_LocatingConvention":
        return _LocatingConvention(self)

    @property
    def nrt(self) -> "_GuardedCounting":
        return _GuardedCounting(self, self.enable_nrt)

    def compile_subroutine(self, *arguments: Any, **keywords: Any) -> Any:
        # numba shares these with all other code, so they must hold nothing of ours.
        return self._original.compile_subroutine(*arguments, **keywords)


class _LocatingConvention(callconv.CPUCallConv):
    """Gives each error a `Place`, also those that numba raises itself."""

    def build_excinfo_struct(self, error: Any, arguments: Any, location: Any, name: Any) -> Any:
        context = self.context
        if location is not None and location.filename != context.filename:
            return super().build_excinfo_struct(error, arguments, location, name)
        line = context.line if location is None else location.line
        return error, arguments, places.place_of(context.code, line)


class _GuardedCounting(NRTContext):
    """Counts references through the guards in `support`."""

    def _call_incref_decref(self, builder: Any, kind: Any, value: Any, name: str) -> None:
        super()._call_incref_decref(builder, kind, value, f"hyflex_{name}")
