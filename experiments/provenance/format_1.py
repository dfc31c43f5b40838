"""How format 1 of the record knew a user's code. Its runs are recognised by this alone."""

import inspect
import io
import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

import cloudpickle

from experiments.provenance.digests import files_checksum
from hyflex.registry import source_files

# Each run records the versions of these instead.
_FRAMEWORK = {"hyflex", "domains", "hyperheuristics", "experiments", "numpy", "numba", "scipy"}


def code_checksum(value: object) -> str:
    """Return a hash of the user's source files behind a class or object, or "" if it has none."""
    finder = _ClassFinder()
    finder.dump(value)
    paths: set[Path] = set()
    for cls in {base for found in finder.classes for base in found.__mro__}:
        paths.update(source_files(cls) or _module_files(sys.modules.get(cls.__module__)))
    return files_checksum(paths) if paths else ""


class _ClassFinder(cloudpickle.Pickler):
    """Collects the classes of an object and of all its parts, by pretending to pickle it."""

    def __init__(self) -> None:
        super().__init__(io.BytesIO())
        self.classes: set[type] = set()

    def persistent_id(self, value: Any) -> str | None:
        if not inspect.isclass(value):
            return None
        self.classes.add(value)
        return value.__name__


def _module_files(start: ModuleType | None) -> set[Path]:
    """Return the files of an imported module, and of the user's own modules that it imports."""
    paths: set[Path] = set()
    waiting = [start] if start is not None and _source_of(start) else []
    seen = set(waiting)
    while waiting:
        module = waiting.pop()
        paths.add(Path(str(module.__file__)))
        # All of a package, so that the checksum does not depend on what happens to be imported.
        for folder in getattr(module, "__path__", []):
            paths.update(Path(folder).rglob("*.py"))
        for member in list(vars(module).values()):
            home = inspect.getmodule(member)
            if home is not None and home not in seen and _is_users_own(home):
                seen.add(home)
                waiting.append(home)
    return paths


def _source_of(module: ModuleType) -> str | None:
    package = module.__name__.partition(".")[0]
    file = getattr(module, "__file__", None)
    if package in _FRAMEWORK or package in sys.stdlib_module_names or file is None:
        return None
    return file if os.path.isfile(file) else None


def _is_users_own(module: ModuleType) -> bool:
    file = _source_of(module)
    return file is not None and not {"site-packages", "dist-packages"} & set(Path(file).parts)
