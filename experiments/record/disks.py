"""Opening SQLite in a way that is safe on the file system at hand."""

import errno
import functools
import os
import sqlite3
import sys
import tempfile
import urllib.parse
from pathlib import Path, PurePath

import psutil

# How a file system says that it has no locks.
NO_LOCKS = {errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, errno.EINVAL}
# A write-ahead log needs memory that all its users share, so only disks of this machine get one.
_LOCAL = {
    *("apfs", "bcachefs", "btrfs", "exfat", "ext2", "ext3", "ext4", "f2fs", "hfs", "jfs", "ntfs"),
    *("ntfs3", "overlay", "ramfs", "refs", "tmpfs", "ufs", "vfat", "xfs", "zfs"),
}
# Without that log a writer waits for readers, and writing a report reads for a while.
_WAIT_SECONDS = 600


def connect(path: Path, read_only: bool = False) -> sqlite3.Connection:
    """Open a database. On a disk without locks, the folder's own lock keeps writers apart."""
    path = path.resolve()
    mode = "rwc"
    if read_only:
        # Whoever comes first after a writer was killed must undo its last commit's beginning.
        mode = "rw" if path.with_name(f"{path.name}-journal").exists() else "ro"
    options = f"mode={mode}" if _has_locks(path.parent) else f"mode={mode}&nolock=1"
    return sqlite3.connect(f"{uri_of(path)}?{options}", uri=True, timeout=_WAIT_SECONDS)


def uri_of(path: PurePath) -> str:
    """Return SQLite's address of a file. `as_uri` would make a UNC path's server its host."""
    text = path.as_posix()
    return f"file://{'' if text.startswith('/') else '/'}{urllib.parse.quote(os.fsencode(text))}"


def journal_mode(folder: Path) -> str:
    """Return "WAL" on a local disk, and the plain rollback journal on any other."""
    folder = folder.resolve()
    mounts = [
        each for each in psutil.disk_partitions(all=True) if folder.is_relative_to(each.mountpoint)
    ]
    # Of two mounts at one place, the later hides the earlier.
    mount = max(reversed(mounts), key=lambda each: len(each.mountpoint), default=None)
    is_local = mount and mount.fstype.lower() in _LOCAL and "remote" not in mount.opts.split(",")
    return "WAL" if is_local and _has_locks(folder) else "DELETE"


@functools.lru_cache(maxsize=16)
def _has_locks(folder: Path) -> bool:
    """Try SQLite's kind of lock on a new file: closing the record would drop our locks on it."""
    if sys.platform == "win32":
        return True
    import fcntl

    try:
        probe = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
    except OSError:
        return True
    with probe:
        try:
            fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError as error:
            return error.errno not in NO_LOCKS
    return True
