"""The machine and the software that a run is made with."""

import functools
import json
import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from hyflex.resources import available_cores


def version_of(package: str) -> str:
    """Return the installed version of a package."""
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:  # hyflex itself, run from a checkout.
        return "unknown"


@functools.cache
def describe_versions() -> str:
    """Return, as JSON, the versions of the software that a result depends on."""
    versions = {name: version_of(name) for name in ("hyflex", "numba", "llvmlite", "numpy")}
    return json.dumps(versions | {"python": platform.python_version()})


@functools.cache
def describe_machine() -> str:
    """Return, as JSON, this machine's name, system, processor and cores."""
    return json.dumps(
        {
            "host": platform.node(),
            "system": platform.platform(),
            "processor": _processor(),
            "cores": available_cores(),
        }
    )


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
