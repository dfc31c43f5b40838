"""Which code gets bounds checks."""

import contextlib
import contextvars
import os
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType

_ROOT = Path(__file__).parents[2]
_SHIPPED = tuple(f"{_ROOT / name}{os.sep}" for name in ("hyflex", "domains", "hyperheuristics"))

_forced = contextvars.ContextVar("bounds checks everywhere", default=False)


def is_shipped(filename: str) -> bool:
    """Tell whether a source file is one of this project's."""
    return filename.startswith(_SHIPPED)


def bounds_mode() -> str:
    """Return whose code is checked: "all", "none" or "user"."""
    if _forced.get():
        return "all"
    return {"1": "all", "0": "none"}.get(os.environ.get("HYFLEX_BOUNDS_CHECK", ""), "user")


def checks_bounds(function: FunctionType) -> bool:
    """Tell whether a function is to be compiled with bounds checks."""
    mode = bounds_mode()
    return mode == "all" or (mode == "user" and not is_shipped(function.__code__.co_filename))


@contextlib.contextmanager
def bounds_checked(everywhere: bool = True) -> Iterator[None]:
    """Check the bounds in all code that is loaded inside the block."""
    token = _forced.set(everywhere)
    try:
        yield
    finally:
        _forced.reset(token)
