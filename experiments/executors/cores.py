"""How many cores this process may use."""

import os
from pathlib import Path

_QUOTA_FILE = Path("/sys/fs/cgroup/cpu.max")


def available_cores() -> int:
    """Count the cores, within the limits that a batch system or a container sets.

    More workers than this would share cores, and so get less search out of a time budget.
    """
    restricted = hasattr(os, "sched_getaffinity")
    cores = len(os.sched_getaffinity(0)) if restricted else os.cpu_count() or 1
    try:
        quota, period = _QUOTA_FILE.read_text().split()
        return max(1, min(cores, int(quota) // int(period)))
    except (OSError, ValueError):  # No such file, or a quota of "max".
        return cores
