"""The sources of a problem or a method, by name, in a form that can be checked again later."""

import functools
import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from experiments.provenance.digests import content_of, short_digest
from experiments.provenance.loads import Load, loads_behind, note_module
from experiments.provenance.objects import Survey
from experiments.provenance.places import ROOT, Owner, dotted_prefixes, file_of, owner_of
from experiments.running.machine import version_of
from hyflex.registry.user_files import MODULE_PREFIX

# Each run records the versions of these instead.
_VERSIONED = {"numpy", "numba", "llvmlite", "scipy", *sys.stdlib_module_names}


class Source(NamedTuple):
    """Something that results depend on.

    Attributes
    ----------
    digest
        None for a file that runs write, whose changes mean nothing.
    path
        Where to look again: from the config's folder or, with a `release`, from hyflex's own.
    release
        The version of hyflex that this is a file of. Under another, it is not compared.
    """

    digest: str | None
    path: str | None = None
    release: str | None = None


Sources = dict[str, Source]


def encode(sources: Sources) -> str:
    """Return sources as the record holds them."""
    return json.dumps(sources, sort_keys=True, separators=(",", ":"))


def decode(text: str) -> Sources:
    """Undo `encode`."""
    return {name: Source(*fields) for name, fields in json.loads(text).items()}


def of_code(survey: Survey, loaded: Iterable[str], base_dir: Path) -> Sources:
    """Return the code behind an object, together with the files that making it has `loaded`."""
    paths = {*loaded, *(path for name in survey.modules for path in note_module(name))}
    sources = of_loads(loads_behind(paths), base_dir)
    for name in survey.modules:
        path = file_of(sys.modules.get(name))
        is_versioned = name.partition(".")[0] in _VERSIONED
        if path and owner_of(path) is Owner.LIBRARY and not is_versioned:
            sources[name] = _file(_installed_unit(path, name), base_dir)
    for name, digest in survey.definitions.items():
        sources[f"the definition of {name}, or a global that it reads"] = Source(digest)
    return sources


def of_core() -> Sources:
    """Return the files of the package hyflex, on which every run depends."""
    return _of_this_release(ROOT.glob("hyflex/**/*.py"))


def of_file(path: str, base_dir: Path) -> Sources:
    """Return a file or a folder as it is now."""
    return {_place(path, base_dir): _file(path, base_dir)}


def of_files(setting: str, paths: Iterable[str], base_dir: Path) -> Sources:
    """Return the files and folders that a setting names, and their list, in which order counts."""
    sources = {_place(path, base_dir): _file(path, base_dir) for path in paths}
    return sources | {f"the files of {setting}": Source(short_digest(list(sources)))}


def of_loads(loads: Iterable[Load], base_dir: Path) -> Sources:
    """Name what a process has loaded. A module goes by its name, wherever it has moved to."""
    sources, built_in = {}, []
    for path, module, digest in loads:
        if owner_of(path) is Owner.BUILT_IN:
            built_in.append(Path(path))
        elif digest != "":
            place = _place(path, base_dir)
            is_named = module and not module.startswith(MODULE_PREFIX)
            sources[f"module {module}" if is_named else place] = Source(digest, place)
    return sources | _of_this_release(_with_imports(built_in))


def changes(recorded: Sources, current: Sources, base_dir: Path) -> list[str]:
    """Return what is no longer as it was recorded. What is not `current` is read from its place."""
    changed = []
    for name, source in recorded.items():
        if source.digest is None or source.release not in (None, _release()):
            continue
        now = current.get(name)
        if now is None and source.path is not None:
            now = _file(str((ROOT if source.release else base_dir) / source.path), base_dir)
        if now is None or now.digest not in (source.digest, None):
            changed.append(source.path or name)
    return list(dict.fromkeys(changed))


def _file(path: str, base_dir: Path) -> Source:
    content = content_of(path)
    return Source(content.digest if content else "missing", _place(path, base_dir))


def _place(path: str, base_dir: Path) -> str:
    """A path inside the config's folder is kept relative, so that the folder can be moved."""
    full, base = Path(os.path.abspath(path)), Path(os.path.abspath(base_dir))
    for folder in (base, base.resolve()):
        if full.is_relative_to(folder):
            return full.relative_to(folder).as_posix()
    return str(full)


def _installed_unit(path: str, name: str) -> str:
    """Return all of an installed package that builds on hyflex, but one file of any other."""
    content = content_of(path)
    imported = {each.name.partition(".")[0] for each in (content.imports if content else ())}
    packages = name.count(".") + path.endswith("__init__.py")
    if packages and imported & {"hyflex", "domains", "hyperheuristics"}:
        return str(Path(path).parents[packages - 1])
    return path


@functools.cache
def _release() -> str:
    return version_of("hyflex")


def _of_this_release(paths: Iterable[Path]) -> Sources:
    sources = {}
    for path in map(str, paths):
        place = path.removeprefix(f"{ROOT}{os.sep}").replace(os.sep, "/")
        if content := content_of(path):
            sources[f"{_release()} {place}"] = Source(content.digest, place, _release())
    return sources


def _with_imports(paths: Iterable[Path]) -> set[Path]:
    """Add the built-in modules that these import anywhere. They all say so in statements."""
    found, waiting = set(), set(paths)
    while waiting:
        found.add(path := waiting.pop())
        content = content_of(str(path))
        for name, level, _ in content.imports if content else ():
            waiting.update(_modules_named(path.parents[level - 1] if level else ROOT, name))
        waiting -= found
    return found


@functools.cache
def _modules_named(folder: Path, name: str) -> tuple[Path, ...]:
    stems = [folder.joinpath(*prefix.split(".")) for prefix in dotted_prefixes(name)]
    files = (file for stem in stems for file in (Path(f"{stem}.py"), stem / "__init__.py"))
    return tuple(file for file in files if owner_of(str(file)) is Owner.BUILT_IN and file.is_file())
