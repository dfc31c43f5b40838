"""What manifest.csv says of each benchmark file."""

import csv
import functools
import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import resources
from pathlib import Path, PurePosixPath

from hyflex.errors import InputError
from hyflex.validation import suggest

# These domains judge a solution by two objectives, the first before the second.
PAIRED_OBJECTIVES = {
    "school_timetabling": ("infeasibility", "objective"),
    "project_scheduling": ("tpd", "tms"),
}
# Options that leave a domain's costs those of the published values. None allows any value.
_SAME_COSTS: dict[str, object] = {"heuristics": None, "constructor": None, "formulation": "carter"}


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


@dataclass(frozen=True)
class BestKnown:
    """A published cost, such as "48191", or a pair of objectives, such as "0/128"."""

    text: str
    source: str

    @property
    def parts(self) -> tuple[float, ...]:
        """The one or two numbers."""
        return tuple(float(part) for part in self.text.split("/"))

    @property
    def cost(self) -> float | None:
        """The cost, or None for a pair."""
        return self.parts[0] if len(self.parts) == 1 else None


@functools.cache
def all_entries() -> tuple[Entry, ...]:
    """Return every file in the catalogue, in its order."""
    manifest = resources.files("experiments.catalogue") / "manifest.csv"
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


def identify(domain: str, name: str, checksum: str) -> Entry | None:
    """Return the benchmark that a run was on: by its bare name, or else by its file's checksum.

    So a user's own `pr299.tsp` is not taken for the benchmark, and a renamed copy is.
    """
    entry = find_entry(domain, name)
    is_bare = entry is not None and name.strip().lower() != PurePosixPath(entry.file).name.lower()
    copies = (each for each in instances(domain) if each.sha256 == checksum)
    return entry if is_bare else next(copies, None)


def files_of(instance: Entry) -> list[Entry]:
    """Return an instance's own file and those that it needs."""
    return [instance, *(entry for entry in all_entries() if entry.file in instance.needs)]


def select(names: Iterable[str]) -> list[Entry]:
    """Return the files of the given domains and instances, or all files if none is given."""
    chosen: list[Entry] = []
    for name in names:
        domain = name.lower().replace("-", "_")
        if domain in domain_names():
            chosen += [entry for entry in all_entries() if entry.domain == domain]
        elif instance := find_entry(None, name):
            chosen += files_of(instance)
        else:
            raise InputError(
                f"the catalogue has no domain or instance {name!r}"
                f"{nearest(name, [*domain_names(), *(entry.name for entry in instances())])} "
                f"(domains: {', '.join(domain_names())})"
            )
    return list(dict.fromkeys(chosen or all_entries()))


def nearest(name: str, names: Iterable[str]) -> str:
    """Return `suggest`'s hint for names whose capitals should not count against them."""
    spellings = {each.lower(): each for each in names}
    hint = suggest(name, spellings)
    for lower, spelling in spellings.items():
        hint = hint.replace(repr(lower), repr(spelling))
    return hint


def best_known(
    domain_name: str, name: str, options: Mapping[str, object] | None = None
) -> BestKnown | None:
    """Return a benchmark's best known value, or None if there is none under these `options`.

    TSP has two: TSPLIB's optimum, and for `distance: exact` the best unrounded length.
    """
    entry = find_entry(domain_name.lower(), name)
    if entry is None:
        return None
    options = dict(options or {})
    known = BestKnown(entry.best_known, entry.best_known_source)
    if entry.domain == "tsp" and str(options.pop("distance", "")).lower() != "exact":
        known = BestKnown(entry.tsplib_optimum, "optimal: TSPLIB (Reinelt 1991)")
    return known if known.text and keeps_costs(options) else None


def keeps_costs(options: Mapping[str, object]) -> bool:
    """Tell whether costs under these domain options can be set beside published ones."""
    return all(
        key in _SAME_COSTS and _SAME_COSTS[key] in (None, str(value).lower())
        for key, value in options.items()
    )


def _entry(row: dict[str, str]) -> Entry:
    source = "/".join(row.pop(f"source_{part}") for part in ("repo", "commit", "path"))
    needs = tuple(f"{row['domain']}/{file}" for file in row.pop("needs").split())
    return Entry(size=int(row.pop("bytes")), source=source, needs=needs, **row)
