"""The disk cache. It is never needed, so nothing here fails for want of a folder or a sound file.

There are three kinds of file: a `.pack` of machine code, an `.entry` that names the pack with one
entry, and a `.part`, which is the unoptimised code of one function.
"""

import contextlib
import hashlib
import os
import pickle
import re
import zlib
from pathlib import Path
from typing import Any

import platformdirs

from hyflex.errors import InputError

_CHECKSUM_SIZE = 32
_DEFAULT_MEGABYTES = 500
# The folder may be one that holds other things too. Release 0.1 wrote `.bin` files.
_OUR_FILE = re.compile(r"[0-9a-f]{32}\.(pack|entry|part|bin)(\.\d+)?")


def folder() -> Path:
    """Return where the cache is."""
    return Path(
        os.environ.get("HYFLEX_CACHE") or platformdirs.user_cache_path("hyflex") / "compiled"
    )


def read(name: str) -> Any:
    """Return what is kept under a name, or None if it is missing or damaged."""
    path = folder() / name
    try:
        stored = path.read_bytes()
        checksum, body = stored[:_CHECKSUM_SIZE], stored[_CHECKSUM_SIZE:]
        if checksum != hashlib.sha256(body).digest():
            return None
        value = pickle.loads(zlib.decompress(body))
    except (OSError, ImportError, AttributeError):
        return None
    with contextlib.suppress(OSError):
        os.utime(path)  # Many file systems keep no time of access.
    return value


def write(name: str, value: object) -> None:
    """Keep a value if that can be done. Readers never see half a file."""
    with contextlib.suppress(OSError, pickle.PicklingError, AttributeError, TypeError):
        body = zlib.compress(pickle.dumps(value), 1)
        folder().mkdir(parents=True, exist_ok=True)
        unfinished = folder() / f"{name}.{os.getpid()}"
        unfinished.write_bytes(hashlib.sha256(body).digest() + body)
        unfinished.replace(folder() / name)


def trim() -> None:
    """Delete the files that have been unused the longest, until the rest fit the size limit."""
    room = _size_limit()
    files = []
    with contextlib.suppress(OSError), os.scandir(folder()) as listing:
        for file in listing:
            if _OUR_FILE.fullmatch(file.name):
                with contextlib.suppress(OSError):  # Another process may be trimming too.
                    files.append((file.stat().st_mtime, file.stat().st_size, file.path))
    for _, size, path in sorted(files, reverse=True):
        room -= size
        if room < 0:
            with contextlib.suppress(OSError):
                os.unlink(path)


def _size_limit() -> float:
    text = os.environ.get("HYFLEX_CACHE_MB") or _DEFAULT_MEGABYTES
    try:
        return float(text) * 1e6
    except ValueError:
        raise InputError(f"HYFLEX_CACHE_MB must be a number of megabytes, not {text!r}") from None
