"""The user's files that this process has loaded, as they were then, and which ones each uses."""

import sys
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from importlib.util import resolve_name
from typing import NamedTuple

from experiments.provenance.digests import Import, content_of
from experiments.provenance.places import Owner, dotted_prefixes, file_of, owner_of
from hyflex.registry.user_files import forget_files


class Load(NamedTuple):
    """A file, and the name of the `module` that it is, if any. An output has no `digest`."""

    path: str
    module: str | None
    digest: str | None


_loads: dict[str, Load] = {}
_imports: dict[str, tuple[Import, ...]] = {}
# What the code of a file was seen to load. A second import of it shows none of that again.
_uses: defaultdict[str, set[str]] = defaultdict(set)
_outputs: set[str] = set()


def note_read(path: str, module: str | None = None) -> None:
    """Keep the digest that a file has at this moment."""
    if path in _outputs:
        return
    if content := content_of(path):
        known = _loads.get(path)
        _loads[path] = Load(path, module or (known and known.module), content.digest)
        _imports[path] = content.imports


def note_written(path: str) -> None:
    """Take a file for a run's output, such as a log, whose changes mean nothing."""
    _outputs.add(path)


def note_use(user: str, path: str) -> None:
    """Keep in mind that the code in the file `user` has loaded `path`."""
    _uses[user].add(path)


def note_module(name: str) -> list[str]:
    """Return the files of an imported module and of its packages, unless they are a library's."""
    paths = []
    for each in dotted_prefixes(name):
        path = file_of(sys.modules.get(each))
        if each != "__main__" and path and owner_of(path) in (Owner.USER, Owner.BUILT_IN):
            paths.append(path)
            if owner_of(path) is Owner.USER and not (path in _loads and _loads[path].module):
                note_read(path, each)
    return paths


def loads_behind(paths: Iterable[str]) -> frozenset[Load]:
    """Return the given files and all that they use. Built-in ones come with their path alone."""
    found, waiting = set(), set(paths)
    while waiting:
        found.add(path := waiting.pop())
        waiting |= (_uses.get(path, set()) | _imported_at_the_top(path)) - found
    return frozenset(
        Load(path, None, None) if path in _outputs else _loads.get(path, Load(path, None, ""))
        for path in found
    )


def forget_what_changed() -> None:
    """Have edited modules, and those that use them, imported afresh.

    Otherwise a notebook would run the code that it imported earlier, under the digest of the new.
    """
    changed = {
        path
        for path, load in _loads.items()
        if (content := content_of(path)) is None or content.digest != load.digest
    }
    stale = [
        load
        for load in (list(_loads.values()) if changed else ())
        if any(used.path in changed for used in loads_behind([load.path]))
    ]
    for load in stale:
        del _loads[load.path], _imports[load.path]
        _uses.pop(load.path, None)
        if load.module and file_of(sys.modules.get(load.module)) == load.path:
            del sys.modules[load.module]
            package, _, name = load.module.rpartition(".")
            getattr(sys.modules.get(package), "__dict__", {}).pop(name, None)
    _outputs.clear()
    forget_files()


def _imported_at_the_top(path: str) -> set[str]:
    """Cover a module that was imported before anything watched, by its import statements."""
    load = _loads.get(path)
    package = getattr(sys.modules.get(load.module or ""), "__package__", None) if load else None
    paths: set[str] = set()
    for name, level, is_in_function in _imports.get(path, ()):
        if not is_in_function:
            with suppress(ImportError):
                paths.update(note_module(resolve_name("." * level + name, package)))
    return paths
