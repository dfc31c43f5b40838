"""Loading a user's Python file so that its classes can travel to workers without it."""

import hashlib
import importlib
import re
import sys
import traceback
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from hyflex.errors import InputError

MODULE_PREFIX = "hyflex_user_"
# Workers have these installed, even when the user's file lies beside them in a checkout.
_NEVER_SIBLINGS = {"hyflex", "domains", "hyperheuristics", "experiments", "__main__"}


@dataclass
class _Loaded:
    """A user's module, its siblings by name, and the content of all their files."""

    module: ModuleType
    siblings: dict[str, ModuleType]
    sources: dict[Path, bytes]

    def is_current(self) -> bool:
        return all(
            path.is_file() and path.read_bytes() == old for path, old in self.sources.items()
        )


_loaded: dict[Path, _Loaded] = {}
_added_folders: set[str] = set()


def load_file(path: Path) -> ModuleType:
    """Import a file, once for as long as it and the files that it imports stay the same."""
    import cloudpickle

    from hyflex.files import read_text

    file = path.resolve()
    if file in _loaded and _loaded[file].is_current():
        return _loaded[file].module
    source = read_text(path)
    _forget_siblings()
    _add_to_search_path(file.parent)
    module = _execute(file, source)
    siblings = _find_siblings(file.parent)
    for member in (module, *siblings.values()):
        cloudpickle.register_pickle_by_value(member)
    files = [file, *(Path(each.__file__) for each in siblings.values() if each.__file__)]
    _loaded[file] = _Loaded(module, siblings, {each: each.read_bytes() for each in files})
    return module


def forget_files() -> None:
    """Have every file run again when it is next loaded, with whatever it imports or reads then."""
    _forget_siblings()
    _loaded.clear()


def source_files(cls: type) -> list[Path]:
    """Return the file that `cls` was loaded from and the siblings in use, or [] if installed."""
    for loaded in _loaded.values():
        if any(value is cls for value in vars(loaded.module).values()):
            return list(loaded.sources)
    return []


def explain_failure(error: BaseException, source: object) -> str:
    """Return one line on why importing `source` failed, pointing at the user's own line."""
    if isinstance(error, SyntaxError):
        return f"{error.filename or source}, line {error.lineno}: {error.msg}"
    frames = traceback.extract_tb(error.__traceback__)
    top_level = [frame for frame in frames if frame.name == "<module>"]
    where = f"{top_level[0].filename}, line {top_level[0].lineno}" if top_level else source
    return f"{where}: {type(error).__name__}: {error}"


def _execute(file: Path, source: str) -> ModuleType:
    # The path is part of the name, so that two files called ideas.py do not meet.
    digest = hashlib.sha256(bytes(file)).hexdigest()[:8]
    name = re.sub(r"\W", "_", f"{MODULE_PREFIX}{file.stem}_{digest}", flags=re.ASCII)
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(file)
    # No bytecode cache, for siblings either: it misses an edit made within the same second.
    setting, sys.dont_write_bytecode = sys.dont_write_bytecode, True
    try:
        exec(compile(source, str(file), "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        raise InputError(explain_failure(error, file)) from error
    finally:
        sys.dont_write_bytecode = setting
    return module


def _add_to_search_path(folder: Path) -> None:
    """Put `folder` before other users' folders, but where it cannot hide an installed package."""
    importlib.invalidate_caches()
    if str(folder) in sys.path and str(folder) not in _added_folders:
        return
    _added_folders.add(str(folder))
    others = [entry for entry in sys.path if entry in _added_folders and entry != str(folder)]
    installed = [entry for entry in sys.path if entry not in _added_folders]
    sys.path[:] = [*installed, str(folder), *others]


def _forget_siblings() -> None:
    """Have siblings imported afresh: they may have changed, or belong to another folder."""
    for loaded in _loaded.values():
        for name, sibling in loaded.siblings.items():
            if sys.modules.get(name) is sibling:
                del sys.modules[name]


def _find_siblings(folder: Path) -> dict[str, ModuleType]:
    """Return the imported modules that are files or packages directly in `folder`."""
    local = {entry.name.removesuffix(".py") for entry in folder.iterdir()} - _NEVER_SIBLINGS
    siblings = {}
    for name, module in list(sys.modules.items()):
        top = name.partition(".")[0]
        if top not in local:
            continue
        # A package without __init__.py has a folder but no file.
        folders = getattr(module, "__path__", [])
        place = Path(getattr(module, "__file__", None) or next(iter(folders), "")).resolve()
        if place == folder / f"{top}.py" or place.is_relative_to(folder / top):
            siblings[name] = module
    return siblings
