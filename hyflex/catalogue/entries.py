"""What manifest.csv says of each benchmark file."""

import csv
import functools
import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import resources
from pathlib import Path, PurePosixPath

from hyflex.validation import suggest


@dataclass(frozen=True)
class Entry:
    """A benchmark file. It has a `name` if it is an instance, and `needs` any further files."""

    domain: str
    name: str
    file: str
    size: int
    sha256: str
    source: str
    needs: tuple[str, ...] = ()
    hyflex_id: str = ""
    chesc_slot: str = ""
    best_known: str = ""
    best_known_source: str = ""
    tsplib_optimum: str = ""

    def matches(self, content: bytes) -> bool:
        """Tell whether `content` has this file's checksum."""
        return hashlib.sha256(content).hexdigest() == self.sha256

    def on_disk(self, folder: Path) -> Path | None:
        """Return the file under the data folder, where it may be compressed, or None."""
        candidates = (folder / self.file, folder / f"{self.file}.gz")
        return next((path for path in candidates if path.is_file()), None)


@functools.cache
def all_entries() -> tuple[Entry, ...]:
    """Return every file in the catalogue, in its order."""
    manifest = resources.files("hyflex.catalogue") / "manifest.csv"
    with manifest.open(encoding="utf-8") as stream:
        return tuple(_entry(row) for row in csv.DictReader(stream))


def domain_names() -> list[str]:
    """Return the domains that have benchmark files."""
    return list(dict.fromkeys(entry.domain for entry in all_entries()))


def instances(domain: str | None = None) -> list[Entry]:
    """Return the instances of one domain, or of all."""
    return [entry for entry in all_entries() if entry.name and domain in (None, entry.domain)]


def find_entry(domain: str | None, name: str) -> Entry | None:
    """Return the instance with this name or file name, in any letter case."""
    wanted = name.strip().lower()
    for entry in instances(domain):
        file = PurePosixPath(entry.file.lower())
        if wanted in (entry.name.lower(), file.name, file.stem):
            return entry
    return None


def files_of(instance: Entry) -> list[Entry]:
    """Return an instance's own file and those that it needs."""
    return [instance, *(entry for entry in all_entries() if entry.file in instance.needs)]


def nearest(name: str, names: Iterable[str]) -> str:
    """Return `suggest`'s hint for names whose capitals should not count against them."""
    spellings = {each.lower(): each for each in names}
    hint = suggest(name, spellings)
    for lower, spelling in spellings.items():
        hint = hint.replace(repr(lower), repr(spelling))
    return hint


def _entry(row: dict[str, str]) -> Entry:
    source = "/".join(row.pop(f"source_{part}") for part in ("repo", "commit", "path"))
    needs = tuple(f"{row['domain']}/{file}" for file in row.pop("needs").split())
    return Entry(size=int(row.pop("bytes")), source=source, needs=needs, **row)
