"""Keeping a second process out of an output folder."""

import json
import os
import platform
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import filelock
import psutil

from experiments.record.disks import NO_LOCKS
from hyflex.errors import InputError

LOCK_NAME = ".lock"
OWNER_NAME = ".owner"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold an output folder against other processes. The lock ends with this process."""
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            if _has_flock(folder):
                stack.enter_context(filelock.FileLock(folder / LOCK_NAME, timeout=0))
            else:
                stack.enter_context(_owning(folder / OWNER_NAME))
        except filelock.Timeout:
            raise InputError(_in_use(folder)) from None
        except OSError as error:
            raise InputError(f"{folder}: cannot be the output folder ({error.strerror})") from None
        yield


def _has_flock(folder: Path) -> bool:
    """Lustre has none unless it is mounted for it, nor has NFS without its lock service."""
    if sys.platform == "win32":
        return True
    import fcntl

    with open(folder / LOCK_NAME, "a+") as probe:
        try:
            fcntl.flock(probe, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno not in NO_LOCKS
    return True


@contextmanager
def _owning(path: Path) -> Iterator[None]:
    """Lock by making a file that names this process."""
    if _is_abandoned(path):
        path.unlink(missing_ok=True)
    try:
        with open(path, "x") as stream:
            json.dump([platform.node(), os.getpid(), psutil.Process().create_time()], stream)
    except FileExistsError:
        raise InputError(f"{_in_use(path.parent)}. If it was killed, delete {path}") from None
    try:
        yield
    finally:
        path.unlink(missing_ok=True)


def _is_abandoned(path: Path) -> bool:
    """Tell whether the owner has ended. That can be known only on its own machine."""
    with suppress(OSError, ValueError, TypeError, psutil.AccessDenied):
        host, number, started = json.loads(path.read_text())
        if host == platform.node():
            try:
                owner = psutil.Process(number)
                is_another = abs(owner.create_time() - started) > 1
                return is_another or owner.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True
    return False


def _in_use(folder: Path) -> str:
    return f"{folder} is in use by another hyflex process: let it end, or choose another folder"
