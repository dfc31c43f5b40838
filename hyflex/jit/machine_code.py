"""What goes into a program, and what comes out."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Entry:
    """A way into a program: a function and its argument types.

    A native entry is called by its address from other compiled code; the rest, from Python.
    """

    function: Any
    kinds: tuple[Any, ...]
    is_native: bool = False
    releases_lock: bool = False


@dataclass(frozen=True)
class Pack:
    """An object file of entries that were compiled together, and so share their helpers.

    Attributes
    ----------
    keys
        The keys of its entries.
    constants
        The Python objects that it reads, by the name of the variable that is to hold them.
    imports
        The symbols that it needs.
    """

    name: str
    keys: tuple[str, ...]
    object_file: bytes
    constants: dict[str, list[object]]
    imports: list[str]
    is_portable: bool


def entry_symbol(pack: str, key: str) -> str:
    """Return the symbol of an entry."""
    return f"hyflex_{pack}_{key}"
