"""Which code gets bounds checks."""

import contextlib
import contextvars
import os
from collections.abc import Iterator
from pathlib import Path
from types import FunctionType

_ROOT = Path(__file__).parents[2]
_SHIPPED = tuple(f"{_ROOT / name}{os.sep}" for name in ("hyflex", "domains", "hyperheuristics"))
# This code checks the numbers that it is given, so no mistake in a domain can lead it astray.
_SELF_CHECKING = tuple(
    str(_ROOT / "hyflex" / name) for name in ("run", "models", "rng.py", "domain.py", "direct.py")
)

_forced = contextvars.ContextVar("bounds checks in all domains", default=False)


def is_shipped(filename: str) -> bool:
    """Tell whether a source file is one of this project's."""
    return filename.startswith(_SHIPPED)


def bounds_mode() -> str:
    """Return whose code is checked: "all", "domains", "user" or "none"."""
    mode = {"1": "all", "0": "none"}.get(os.environ.get("HYFLEX_BOUNDS_CHECK", ""), "user")
    return "domains" if _forced.get() and mode != "all" else mode


def checks_bounds(function: FunctionType, mode: str) -> bool:
    """Tell whether a function is to be compiled with bounds checks."""
    filename = function.__code__.co_filename
    if mode == "domains":
        return not filename.startswith(_SELF_CHECKING)
    return mode == "all" or (mode == "user" and not is_shipped(filename))


@contextlib.contextmanager
def bounds_checked(everywhere: bool = True) -> Iterator[None]:
    """Check the bounds in all domains that are loaded inside the block, built-in ones too."""
    token = _forced.set(everywhere)
    try:
        yield
    finally:
        _forced.reset(token)
