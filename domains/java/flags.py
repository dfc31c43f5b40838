"""The flags that the Java virtual machine starts with."""

import os
import re
import shlex
from collections.abc import Sequence
from pathlib import Path

from hyflex import InputError

# HyFlex's domains keep their solutions in synchronised vectors. Biased locking makes those cheap
# for one thread. Java 15 turned it off, with a warning for those who ask for it, and 18 dropped it.
_BIASED_LOCKING = ("-XX:+UseBiasedLocking", "-XX:BiasedLockingStartupDelay=0")
_FIRST_WITH_A_WARNING, _LAST_WITH_BIASED_LOCKING = 15, 17
_COLLECTOR = re.compile(r"-XX:\+Use\w+GC\b")
_READ_BY_JAVA = ("JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS")


def parse_options(given: str | Sequence[str] | None) -> tuple[str, ...]:
    """Return a user's flags, from a list or one text. The default is $HYFLEX_JVM_OPTIONS."""
    given = os.environ.get("HYFLEX_JVM_OPTIONS", "") if given is None else given
    try:
        flags = shlex.split(given) if isinstance(given, str) else given
    except ValueError as error:
        raise InputError(f"jvm_options cannot be split into flags ({error}): {given!r}") from None
    if not isinstance(flags, Sequence) or not all(str(flag).startswith("-") for flag in flags):
        raise InputError(f"jvm_options must be flags for Java, such as -Xmx4g, not {given!r}")
    return tuple(map(str, flags))


def flags_for(version: int | None, options: Sequence[str] = ()) -> list[str]:
    """Return the best flags for a version of Java, and then the user's, which override them."""
    flags = ["-Xrs"]  # The signals stay with Python.
    # One thread collects garbage, since a run is one core. Java refuses two collectors.
    inherited = [os.environ.get(name, "") for name in _READ_BY_JAVA]
    if not _COLLECTOR.search(" ".join([*options, *inherited])):
        flags.append("-XX:+UseSerialGC")
    if version is not None and version <= _LAST_WITH_BIASED_LOCKING:
        flags += ["-XX:-PrintWarnings"] if version >= _FIRST_WITH_A_WARNING else []
        flags += _BIASED_LOCKING
    return [*flags, *options]


def version_of(path: str | os.PathLike[str]) -> int | None:
    """Return the major version of the Java that a library or a program belongs to, if it says."""
    for folder in Path(path).resolve().parents:
        if (folder / "release").is_file():
            text = (folder / "release").read_text("utf-8", errors="replace")
            if found := re.search(r'^JAVA_VERSION="(?:1\.)?(\d+)', text, re.MULTILINE):
                return int(found[1])
    return None
