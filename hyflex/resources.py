"""The cores and the memory that this process may use, within a batch job's or container's limits.

Linux sets such limits on control groups. A limit on any group above the process's own counts too.
"""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_GROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
# The limit, the use, and the part of the use that is only a file cache: in version 2, and in 1.
_MEMORY_NAMES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)


def available_cores() -> int:
    """Count the cores. More workers would share them, and get less out of a time budget."""
    restricted = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if restricted else os.cpu_count() or 1
    for group in _groups("cpu"):
        limit = _words(group / "cpu.max")
        limit = limit or _words(group / "cpu.cfs_quota_us") + _words(group / "cpu.cfs_period_us")
        with suppress(ValueError):  # No such files, or a quota of "max".
            quota, period = map(int, limit)
            if quota > 0 and period > 0:
                cores = min(cores, quota // period)
    return max(1, cores)


def available_memory() -> int:
    """Return how many more bytes can be taken."""
    import psutil

    available = psutil.virtual_memory().available
    for group in _groups("memory"):
        words = _words(group / "memory.stat")
        details = dict(zip(words[::2], words[1::2], strict=False))
        for limit_name, use_name, cache_name in _MEMORY_NAMES:
            with suppress(ValueError):  # No such file, or a limit of "max".
                (limit,) = map(int, _words(group / limit_name))
                used = sum(map(int, _words(group / use_name))) - int(details.get(cache_name, 0))
                available = min(available, max(0, limit - used))
    return available


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's groups. In a container, only the top one may exist."""
    yield _GROUPS
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            own = PurePosixPath(name.lstrip("/"))
            for mount in {controllers, controller} if controllers else {""}:
                yield from (_GROUPS / mount / group for group in (own, *own.parents))


def _words(path: Path) -> list[str]:
    return _text(path).split()


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
