"""Whose a file is: this project's, an installed library's, or the user's."""

import enum
import functools
import os
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[2]
_LIBRARY_FOLDERS = {"site-packages", "dist-packages", "__pycache__"}
_SYSTEM = ("/proc/", "/sys/", "/dev/", "/etc/", "/usr/share/", "<frozen ")


class Owner(enum.Enum):
    """CORE is the package hyflex, and BUILT_IN the domains and methods. RUNNER is this package."""

    USER = enum.auto()
    CORE = enum.auto()
    BUILT_IN = enum.auto()
    RUNNER = enum.auto()
    LIBRARY = enum.auto()


_PACKAGES = {
    "hyflex": Owner.CORE,
    "domains": Owner.BUILT_IN,
    "hyperheuristics": Owner.BUILT_IN,
    "experiments": Owner.RUNNER,
}


@functools.lru_cache(maxsize=8192)
def owner_of(path: str) -> Owner:
    """Classify a full path, or the file name that a piece of code carries."""
    for package, owner in _PACKAGES.items():
        if path.startswith(f"{ROOT / package}{os.sep}"):
            return owner
    is_installed = not _LIBRARY_FOLDERS.isdisjoint(Path(path).parts)
    return Owner.LIBRARY if is_installed or path.startswith(_foreign()) else Owner.USER


@functools.cache
def _foreign() -> tuple[str, ...]:
    return *_SYSTEM, sysconfig.get_path("stdlib") + os.sep


def file_of(module: object) -> str | None:
    """Return a module's file. No attribute is asked for, as that makes a lazy module load."""
    try:
        file = object.__getattribute__(module, "__dict__").get("__file__")
    except AttributeError:
        return None
    return os.path.abspath(file) if isinstance(file, str) else None


def dotted_prefixes(name: str) -> list[str]:
    """Return "a", "a.b" and "a.b.c" for "a.b.c": importing a module runs its packages too."""
    parts = name.split(".")
    return [".".join(parts[: count + 1]) for count in range(len(parts))]
