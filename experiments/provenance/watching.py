"""Seeing which files a domain and a method really load, however they go about it.

The ways to import and to open are wrapped for the length of a block. An audit hook would see the
same, but it cannot be removed, and it slows every call of `id`, and so every deep copy in a run.
"""

import builtins
import functools
import importlib
import io
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.machinery import SourceFileLoader
from types import CodeType, FrameType
from typing import Any

from experiments.provenance import loads
from experiments.provenance.places import ROOT, Owner, file_of, owner_of
from hyflex.domain import ProblemDomain


class _Watch:
    def __init__(self, by_domain: set[str], by_method: set[str]) -> None:
        self.by_domain = by_domain
        self.by_method = by_method
        self.imports_seen: set[tuple[object, ...]] = set()

    def credit(self, paths: list[str], frames: list[FrameType], is_module: bool) -> None:
        """Count files as the domain's if one of its methods is under way, else as the method's."""
        is_domains = any(map(_is_domains, frames))
        for path in paths:
            is_built_in_domain = path.startswith(f"{ROOT / 'domains'}{os.sep}")
            (self.by_domain if is_domains or is_built_in_domain else self.by_method).add(path)
        for code in (frame.f_code for frame in frames):
            # A file that a function reads may be one instance's, and so not its whole module's.
            if _is_users(code) and (is_module or code.co_name == "<module>"):
                for path in paths:
                    loads.note_use(os.path.abspath(code.co_filename), path)


_current: ContextVar[_Watch | None] = ContextVar("watch", default=None)
_lock = threading.Lock()
_blocks_open = 0
_originals: list[tuple[Any, str, Any]] = []


@contextmanager
def watching(by_domain: set[str], by_method: set[str]) -> Iterator[None]:
    """Add to the two sets the paths of what is loaded inside the block, even if it was before."""
    _count_block(1)
    token = _current.set(_Watch(by_domain, by_method))
    try:
        yield
    finally:
        _current.reset(token)
        _count_block(-1)


def _count_block(change: int) -> None:
    global _blocks_open
    with _lock:
        if not _blocks_open:
            _wrap()
        _blocks_open += change
        while not _blocks_open and _originals:
            setattr(*_originals.pop())


def _wrap() -> None:
    for home, name, wrapper in (
        (builtins, "__import__", _import_statement),
        # What `importlib.import_module` calls, under whichever name that was imported.
        (vars(importlib)["_bootstrap"], "_gcd_import", _import_by_name),
        (builtins, "open", _open),
        (io, "open", _open),
        (io, "open_code", _open),
        (SourceFileLoader, "get_code", _get_code),
    ):
        original = getattr(home, name)
        _originals.append((home, name, original))
        bind = functools.partialmethod if isinstance(home, type) else functools.partial
        setattr(home, name, bind(wrapper, original))


def _import_statement(
    original: Callable[..., Any],
    name: str,
    globals: Any = None,
    locals: Any = None,
    fromlist: Any = (),
    level: int = 0,
) -> Any:
    module = original(name, globals, locals, fromlist, level)
    if _current.get() is not None:
        base = getattr(module, "__name__", name) if level else name
        _note_import(base, *(f"{base}.{member}" for member in fromlist or ()))
    return module


def _import_by_name(original: Callable[..., Any], name: str, *rest: Any, **keywords: Any) -> Any:
    module = original(name, *rest, **keywords)
    _note_import(getattr(module, "__name__", name) if any(rest) else name)
    return module


def _note_import(*names: str) -> None:
    # An import may stand in a heuristic, and so run at every step.
    watch, key = _current.get(), (sys._getframe(2).f_code.co_filename, names)
    if watch is not None and key not in watch.imports_seen:
        with _unwatched():
            if paths := [path for name in names for path in loads.note_module(name)]:
                watch.credit(paths, _callers(), is_module=True)
        watch.imports_seen.add(key)


def _get_code(loader: SourceFileLoader, original: Callable[..., Any], name: str) -> Any:
    watch, path = _current.get(), os.path.abspath(loader.path)
    if watch is None or owner_of(path) is not Owner.USER:
        return original(loader, name)
    with _unwatched():
        loads.note_read(path, name if file_of(sys.modules.get(name)) == path else None)
        watch.credit([path], _callers(), is_module=True)
    # Not from the bytecode cache, which misses an edit made within the same second.
    return loader.source_to_code(loader.get_data(path), path)


def _open(original: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    stream = original(*arguments, **keywords)
    watch, name = _current.get(), getattr(stream, "name", None)
    if watch is not None and isinstance(name, str | os.PathLike):
        with _unwatched():
            _note_open(watch, os.path.abspath(name), arguments[1:2] or [keywords.get("mode", "r")])
    return stream


def _note_open(watch: _Watch, path: str, modes: Any) -> None:
    frames = _callers()
    if owner_of(path) is Owner.USER and _is_for_the_user(frames):
        (loads.note_read if "r" in modes[0] else loads.note_written)(path)
        watch.credit([path], frames, is_module=False)


def _is_for_the_user(frames: list[FrameType]) -> bool:
    """Tell a user's files from those of the compiler, or of a library that is being imported."""
    for frame in frames:
        if _is_users(frame.f_code):
            return True
        is_compiler = str(frame.f_globals.get("__name__")).startswith(("hyflex.jit", "numba"))
        if is_compiler or frame.f_code.co_name == "<module>":
            return False
    return False


@contextmanager
def _unwatched() -> Iterator[None]:
    token = _current.set(None)
    try:
        yield
    finally:
        _current.reset(token)


def _callers() -> list[FrameType]:
    """Return the frames between the wrappers and the runner, the innermost first."""
    frames = []
    frame: FrameType | None = sys._getframe()
    while frame is not None:
        if frame.f_globals is not globals():
            if owner_of(frame.f_code.co_filename) is Owner.RUNNER:
                break
            frames.append(frame)
        frame = frame.f_back
    return frames


def _is_users(code: CodeType) -> bool:
    return owner_of(code.co_filename) is Owner.USER


def _is_domains(frame: FrameType) -> bool:
    code = frame.f_code
    # The framework's own functions, such as `solve`, take a domain and run the method.
    is_frameworks = owner_of(code.co_filename) is Owner.CORE and code.co_varnames[:1] != ("self",)
    if is_frameworks or not code.co_argcount:
        return False
    return issubclass(type(frame.f_locals.get(code.co_varnames[0])), ProblemDomain)
