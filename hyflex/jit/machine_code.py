"""What goes into a program, what comes out, and the disk cache that keeps it."""

import contextlib
import hashlib
import os
import pickle
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import platformdirs

_CHECKSUM_SIZE = 32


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
class MachineCode:
    """An object file, the Python constants that it reads, and the symbols that it needs."""

    object_file: bytes
    constants: dict[str, list[object]]
    imports: list[str]
    is_portable: bool


def native_symbol(key: str, name: str) -> str:
    """Return the symbol of a native entry."""
    return f"hyflex_{key}_native_{name}"


def python_symbol(key: str, name: str) -> str:
    """Return the symbol of an entry for Python."""
    return f"hyflex_{key}_python_{name}"


def cache_path(key: str) -> Path:
    """Return where a program is kept."""
    folder = os.environ.get("HYFLEX_CACHE") or platformdirs.user_cache_path("hyflex") / "compiled"
    return Path(folder, f"{key}.bin")


def read_cached(key: str) -> MachineCode | None:
    """Return a kept program, unless it is missing or damaged."""
    try:
        stored = cache_path(key).read_bytes()
        checksum, body = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
        return pickle.loads(body) if checksum == hashlib.sha256(body).digest() else None
    except (OSError, ImportError, AttributeError):
        return None


def write_cached(key: str, code: MachineCode) -> None:
    """Keep a program if that can be done. A run never fails for want of a cache."""
    from hyflex.errors import InputError
    from hyflex.files.writing import atomic_write

    with contextlib.suppress(OSError, InputError, pickle.PicklingError, AttributeError):
        body = pickle.dumps(code)
        cache_path(key).parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(cache_path(key)) as stream:
            stream.write(hashlib.sha256(body).digest() + body)
