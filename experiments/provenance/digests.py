"""Hashes of values, files and folders. That of a Python file leaves out what cannot matter."""

import ast
import functools
import hashlib
import json
import os
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from hyflex.errors import InputError

_DIGITS = 20


class Import(NamedTuple):
    """A dotted name that a file imports, after `level` leading dots."""

    name: str
    level: int
    is_in_function: bool


class Content(NamedTuple):
    """A file's digest, and its imports if it is Python."""

    digest: str
    imports: tuple[Import, ...] = ()


def fingerprint(*parts: object) -> str:
    """Return a hash of plain values, the same in every process and version."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def short_digest(*parts: object) -> str:
    """Return a shorter hash, for what a record holds many of."""
    return fingerprint(*parts)[:_DIGITS]


def files_checksum(paths: Iterable[str | Path]) -> str:
    """Return the SHA-256 of one file, or a hash of those of several."""
    digests = []
    for path in paths:
        try:
            digests.append(_sha256(path))
        except OSError as error:
            raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    return digests[0] if len(digests) == 1 else fingerprint(*sorted(digests))


def content_of(path: str) -> Content | None:
    """Return what is in a file or a folder now, or None if there is nothing to read."""
    try:
        if os.path.isdir(path):
            members = [(name, content_of(os.path.join(path, name))) for name in _files_in(path)]
            return Content(short_digest([(name, each and each.digest) for name, each in members]))
        if not os.path.isfile(path):
            return None
        status = os.stat(path)
        return _read(path, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except OSError:
        return None


def _files_in(folder: str) -> Iterator[str]:
    for parent, folders, names in os.walk(folder):
        # Neither caches nor an experiment's own output are input.
        folders[:] = sorted(
            name
            for name in folders
            if not name.startswith((".", "__pycache__"))
            and not os.path.exists(os.path.join(parent, name, "results.db"))
        )
        for name in sorted(names):
            if not name.startswith("."):
                yield Path(parent, name).relative_to(folder).as_posix()


@functools.lru_cache(maxsize=4096)
def _read(path: str, *status: int) -> Content:
    if path.endswith(".py"):
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(Path(path).read_bytes())
            words: list[str] = []
            _spell(tree, words)
            return Content(short_digest(" ".join(words)), tuple(_imports(tree.body, False)))
        except (SyntaxError, ValueError, RecursionError):
            pass
    return Content(_sha256(path)[:_DIGITS])


def _sha256(path: str | Path) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _spell(node: object, words: list[str]) -> None:
    """Write out a syntax tree without docstrings, and without the empty fields that new versions
    of Python add. Comments, layout and line numbers are not in it."""
    if isinstance(node, list):
        for item in node:
            _spell(item, words)
    elif isinstance(node, ast.Constant):
        words.append(repr(node.value))
    elif not isinstance(node, ast.AST):
        words.append(repr(node))
    elif not _does_nothing(node):
        words.append(type(node).__name__)
        for name in node._fields:
            if name != "ctx" and (value := getattr(node, name, None)):
                words.append(name)
                _spell(value, words)
        words.append(")")


def _does_nothing(node: ast.AST) -> bool:
    is_bare_constant = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    return is_bare_constant or isinstance(node, ast.Pass)


def _imports(statements: Iterable[ast.AST], is_in_function: bool) -> Iterator[Import]:
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (Import(alias.name, 0, is_in_function) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                name = f"{node.module}.{alias.name}" if node.module else alias.name
                yield Import(name, node.level, is_in_function)
        elif isinstance(node, ast.If) and ast.unparse(node.test).endswith("TYPE_CHECKING"):
            yield from _imports(node.orelse, is_in_function)
        else:
            is_function = isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)
            for block in ("body", "orelse", "handlers", "finalbody", "cases"):
                yield from _imports(getattr(node, block, ()), is_in_function or is_function)
