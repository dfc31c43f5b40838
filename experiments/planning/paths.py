"""Settings that name files. In a config, they start at the config's folder."""

import glob
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import hyperheuristics


def from_folder(folder: Path, paths: object) -> object:
    """Make a path, or each in a list or a search path, start at `folder` if it is relative."""
    if isinstance(paths, list):
        return [from_folder(folder, path) for path in paths]
    if not isinstance(paths, str):
        return paths
    parts = (os.path.expanduser(x) for x in os.path.expandvars(paths).split(os.pathsep) if x)
    return os.pathsep.join(str(folder / part) for part in parts)


def paths_in(option: object) -> Iterator[str]:
    """Yield the files and folders that a domain's path option names."""
    if isinstance(option, list | tuple):
        for item in option:
            yield from paths_in(item)
    elif isinstance(option, str | os.PathLike):
        for part in filter(None, os.fspath(option).split(os.pathsep)):
            yield from [part] if os.path.exists(part) else sorted(glob.glob(part))


def anchored(value: Any, folder: Path, takes_words: bool) -> Any:
    """Return parameters in which each text that names something in `folder` is its full path.

    Nothing says which parameters are paths. So a bare word such as "greedy" counts only if the
    method `takes_words`, and a file has that name, and no part has.
    """
    if isinstance(value, dict):
        return {key: anchored(item, folder, takes_words) for key, item in value.items()}
    if isinstance(value, list):
        return [anchored(item, folder, takes_words) for item in value]
    if not isinstance(value, str):
        return value
    source, colon, class_name = value.rpartition(":")
    if source.lower().endswith(".py") and os.path.isfile(folder / os.path.expanduser(source)):
        return f"{folder / os.path.expanduser(source)}{colon}{class_name}"
    path = folder / os.path.expanduser(value)
    has_folder = "/" in value or os.sep in value
    may_be_file = has_folder or "." in value or (takes_words and not _names_a_part(value))
    is_path = (may_be_file and os.path.isfile(path)) or (has_folder and os.path.isdir(path))
    return str(path) if is_path and value.strip("/") else value


def files_in(value: Any) -> Iterator[str]:
    """Yield the files among anchored parameters, also those found from the working folder."""
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from files_in(item)
    elif isinstance(value, str) and not value.isidentifier() and os.path.isfile(value):
        yield os.path.abspath(value)


def _names_a_part(word: str) -> bool:
    registries = [hyperheuristics.REGISTRY, *hyperheuristics.PARTS.values()]
    return any(word.lower() in registry.built_in for registry in registries)
