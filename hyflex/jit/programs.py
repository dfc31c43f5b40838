"""Getting machine code into this process: from memory, from the disk cache, or by compiling it."""

from collections.abc import Callable, Mapping
from typing import Any

from hyflex.jit import cache
from hyflex.jit.adapter import loader
from hyflex.jit.adapter.kinds import describe
from hyflex.jit.digests import digest
from hyflex.jit.machine_code import Entry, Pack, entry_symbol
from hyflex.jit.survey import Survey

# The address of each entry that is in this process, by its key.
_addresses: dict[str, int] = {}
_results: dict[str, str] = {}


class Program:
    """Entries by name, which are loaded when first used. Each is cached apart from the others.

    `subject` is what the terminal calls them, if compiling takes long.
    """

    def __init__(self, entries: Mapping[str, Entry], subject: str = "") -> None:
        self.entries = entries
        self.subject = subject
        self.is_loaded = False
        self._addresses: dict[str, int] = {}
        self._functions: dict[str, Callable[..., Any]] = {}

    @property
    def addresses(self) -> dict[str, int]:
        """The addresses of the native entries."""
        if not self.is_loaded:
            load_together(self)
        return self._addresses

    @property
    def functions(self) -> dict[str, Callable[..., Any]]:
        """The other entries, for Python to call."""
        if not self.is_loaded:
            load_together(self)
        return self._functions

    def _connect(self, keys: dict[str, str]) -> None:
        for name, key in keys.items():
            if self.entries[name].is_native:
                self._addresses[name] = _addresses[key]
            else:
                self._functions[name] = loader.python_function(name, _addresses[key])
        self.is_loaded = True


def load(entries: Mapping[str, Entry], subject: str = "") -> Program:
    """Return the loaded program with these entries."""
    load_together(program := Program(entries, subject))
    return program


def load_together(*programs: Program) -> None:
    """Load programs at once, so that what must be compiled can be spread over the cores."""
    with loader.compiler_lock:
        loader.refuse_if_disabled()
        survey = Survey()
        keys = {
            program: {name: _key(survey, entry) for name, entry in program.entries.items()}
            for program in programs
            if not program.is_loaded
        }
        missing: dict[str, Entry] = {}
        subjects: list[str] = []
        for program, named in keys.items():
            for name, key in named.items():
                if key not in _addresses and not _load_from_disk(key):
                    missing[key] = program.entries[name]
                    subjects.append(program.subject)
        if missing:
            _compile(missing, survey, subjects)
        loader.forget_locations()
        for program, named in keys.items():
            program._connect(named)


def describe_result(function: Any, kinds: tuple[Any, ...]) -> str:
    """Return what a function returns, as `kinds.describe` puts it. That needs no machine code."""
    with loader.compiler_lock:
        loader.refuse_if_disabled()
        survey = Survey()
        key = digest(survey.key(function, kinds).text, "result")
        if key not in _results:
            _results[key] = cache.read(f"{key}.entry") or _find_result(function, kinds, survey, key)
        return _results[key]


def _find_result(function: Any, kinds: tuple[Any, ...], survey: Survey, key: str) -> str:
    from hyflex.jit.building import type_function

    fragment = type_function(function, kinds, survey)
    if fragment.is_portable:
        cache.write(f"{key}.entry", describe(fragment.result))
    return describe(fragment.result)


def _key(survey: Survey, entry: Entry) -> str:
    code = survey.key(entry.function, entry.kinds).text
    return digest(code, entry.is_native, entry.releases_lock)


def _load_from_disk(key: str) -> bool:
    name = cache.read(f"{key}.entry")
    pack = name and cache.read(f"{name}.pack")
    if pack:
        _install(pack)
    return key in _addresses


def _compile(entries: dict[str, Entry], survey: Survey, subjects: list[str]) -> None:
    # A start from the cache never imports the compiler, which takes longer than all else.
    from hyflex.jit.building import build

    for pack in build(entries, survey, subjects):
        _install(pack)
    cache.trim()


def _install(pack: Pack) -> None:
    if all(key in _addresses for key in pack.keys):
        return
    loader.install(pack)
    for key in pack.keys:
        _addresses.setdefault(key, loader.address_of(entry_symbol(pack.name, key)))
