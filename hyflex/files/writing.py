"""Writing that leaves either the old file or the whole new one."""

import contextlib
import gzip
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from hyflex.errors import InputError
from hyflex.files.text import FilePath


def write_text(path: FilePath, text: str) -> None:
    """Write `text` as UTF-8, atomically, and compressed if the name ends in ".gz"."""
    data = text.encode("utf-8", errors="replace")
    if os.fspath(path).lower().endswith(".gz"):
        data = gzip.compress(data, mtime=0)
    with atomic_write(path) as stream:
        stream.write(data)


@contextlib.contextmanager
def atomic_write(path: FilePath) -> Iterator[BinaryIO]:
    """Give a binary stream whose content becomes `path` if the block ends without an error.

    Missing folders are made. A failure to write, such as a full disk, is an `InputError`.
    """
    given = Path(os.path.expanduser(path))
    try:
        if given.exists() and not given.is_file():
            # A device or a pipe, such as /dev/stdout, must not be replaced.
            with open(given, "wb") as stream:
                yield stream
        else:
            with _replacing(Path(os.path.realpath(given))) as stream:
                yield stream
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror or error})") from None


def check_writable(path: FilePath) -> None:
    """Refuse a path that cannot be written, before the work whose result it is to hold."""
    given = Path(os.path.expanduser(path)).absolute()
    if os.path.isdir(given):
        raise InputError(f"{path}: cannot be written (it is a folder)")
    if os.path.exists(given) and not os.path.isfile(given):
        return
    folder = next(parent for parent in given.parents if os.path.exists(parent))
    if not folder.is_dir():
        raise InputError(f"{path}: cannot be written ({folder} is not a folder)")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot be written (no permission to write in {folder})")


@contextlib.contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        with open(temporary, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with contextlib.suppress(OSError):  # There may be no old file, or no modes on this disk.
            shutil.copymode(target, temporary)
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)
