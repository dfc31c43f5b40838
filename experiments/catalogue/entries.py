"""The catalogue as experiments use it: choosing instances, and their best known values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from experiments.catalogue.java import hyflex_options, java_entry
from hyflex.catalogue.entries import (
    Entry,
    all_entries,
    domain_names,
    files_of,
    find_entry,
    instances,
    nearest,
)
from hyflex.errors import InputError

# These domains judge a solution by two objectives, the first before the second.
PAIRED_OBJECTIVES = {
    "school_timetabling": ("infeasibility", "objective"),
    "project_scheduling": ("tpd", "tms"),
}
# Options that leave a domain's costs those of the published values. None allows any value.
_SAME_COSTS: dict[str, object] = {"heuristics": None, "constructor": None, "formulation": "carter"}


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


def identify(domain: str, name: str, checksum: str) -> Entry | None:
    """Return the benchmark that a run was on: by its bare name, or else by its file's checksum.

    So a user's own `pr299.tsp` is not taken for the benchmark, and a renamed copy is.
    """
    if domain == "java":
        return java_entry(name)
    entry = find_entry(domain, name)
    is_bare = entry is not None and name.strip().lower() != PurePosixPath(entry.file).name.lower()
    copies = (each for each in instances(domain) if each.sha256 == checksum)
    return entry if is_bare else next(copies, None)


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


def best_known(
    domain_name: str, name: str, options: Mapping[str, object] | None = None
) -> BestKnown | None:
    """Return a benchmark's best known value, or None if there is none under these `options`.

    TSP has two: TSPLIB's optimum, and for `distance: exact` the best unrounded length.
    """
    if domain_name.lower() == "java":
        entry = java_entry(name)
        return best_known(entry.domain, entry.name, hyflex_options(entry)) if entry else None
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
