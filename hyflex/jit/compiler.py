"""Compiling one function to unoptimised LLVM code.

numba would optimise and emit each function on its own, and again inside each caller. Here that
happens once for a whole program, in `linker`, which makes compiling several times faster.
"""

from types import FunctionType
from typing import Any

from numba.core import compiler, errors
from numba.core.registry import cpu_target

from hyflex.compiling import inline_wish
from hyflex.jit import intrinsics, tracking  # noqa: F401  (they register their rules)
from hyflex.jit.fingerprint import fingerprint
from hyflex.jit.fragment import Fragment
from hyflex.jit.messages import compile_error, reason_of
from hyflex.jit.pipeline import Pipeline
from hyflex.jit.settings import bounds_mode, checks_bounds, is_shipped

_REFUSALS = (errors.NumbaError, errors.UnsupportedBytecodeError)

_fragments: dict[object, Fragment] = {}
# The functions being compiled, callers first. numba's global lock guards it.
_callers: list[tuple[FunctionType, tuple[Any, ...]]] = []


def compile_function(function: FunctionType, kinds: tuple[Any, ...]) -> Fragment:
    """Return the code of a function for these argument types."""
    key = (function, fingerprint(function), kinds, bounds_mode())
    if key in _fragments:
        return _fragments[key]
    if (function, kinds) in _callers:
        raise errors.TypingError(f"{function.__qualname__} calls itself; write a loop instead")
    _callers.append((function, kinds))
    try:
        _fragments[key] = _compile(function, kinds)
    except _REFUSALS as error:
        if _is_a_callers_fault(function):
            reason = f"in {function.__qualname__}({', '.join(map(str, kinds))}): {reason_of(error)}"
            raise errors.TypingError(reason) from None
        raise compile_error(function, error) from None
    finally:
        _callers.pop()
    return _fragments[key]


def _is_a_callers_fault(function: FunctionType) -> bool:
    """Tell whether the project's code failed on a user's arguments, so their line is the news."""
    shipped = [is_shipped(caller.__code__.co_filename) for caller, _ in _callers]
    return is_shipped(function.__code__.co_filename) and not all(shipped)


def _compile(function: FunctionType, kinds: tuple[Any, ...]) -> Fragment:
    flags = compiler.Flags()
    flags.nrt = True
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.error_model = "numpy"
    flags.boundscheck = checks_bounds(function)
    typing, target = cpu_target.typing_context, cpu_target.target_context
    fragment = Fragment(target.codegen(), function.__qualname__)
    result = compiler.compile_extra(
        typing, target, function, kinds, None, flags, {}, fragment, Pipeline
    )
    fragment.complete(result, inline_wish(function))
    return fragment
