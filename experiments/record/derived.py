"""The report's files. Their list is kept, so that old ones go and the user's own stay."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from hyflex import files

_LIST_NAME = ".report-files"
_ALWAYS = ("report.html", "tables.tex", "tables.md")


def replace_report(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write the files, given by their paths in `folder`, and remove those of an earlier report."""
    earlier = _listed(folder)
    files.write_text(folder / _LIST_NAME, "\n".join(sorted({*earlier, *contents})))
    _remove(folder, earlier - contents.keys())
    for name, content in contents.items():
        with files.atomic_write(folder / name) as stream:
            stream.write(content)
    files.write_text(folder / _LIST_NAME, "\n".join(sorted(contents)))


def remove_report(folder: Path) -> None:
    """Remove every file of the report."""
    _remove(folder, {*_listed(folder), *_ALWAYS, _LIST_NAME})


def _listed(folder: Path) -> set[str]:
    try:
        return set((folder / _LIST_NAME).read_text("utf-8", errors="replace").splitlines())
    except OSError:
        return set()


def _remove(folder: Path, names: set[str]) -> None:
    for name in names:
        with suppress(OSError, ValueError):
            if (folder / name).resolve().is_relative_to(folder.resolve()):
                (folder / name).unlink()
