"""A plan's problems and methods, and what tells them from all others."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

from experiments.config.document import Location
from experiments.config.model import Budget
from experiments.provenance.digests import fingerprint
from experiments.provenance.sources import Sources
from hyflex import pickling
from hyflex.errors import InputError


@dataclass(eq=False)
class Definition:
    """Earlier runs count if they have the same `fingerprint`, and their sources have not changed.

    Attributes
    ----------
    fingerprint
        A hash of the settings.
    format_1_fingerprint, code_checksum
        What a record of format 1 knows this by.
    """

    fingerprint: str
    format_1_fingerprint: str
    code_checksum: str
    sources: Sources


@dataclass(eq=False)
class Problem(Definition):
    """An instance with its options and budget. `instance` is its label, `name` what was typed.

    One that `is_anonymous` came as a class or an object, which its name does not lead back to.
    """

    domain: str
    instance: str
    name: str
    identity: str
    source: str
    files: frozenset[str]
    options: dict[str, Any]
    checksum: str
    budget: Budget
    lower_bound: float | None
    location: Location
    is_anonymous: bool
    only: list[str] | None = None

    def takes(self, method: "Method") -> bool:
        """Tell whether a method runs here. All do, unless `only` lists the labels of some."""
        return self.only is None or method.label in self.only


@dataclass(eq=False)
class Method(Definition):
    """A hyper-heuristic with the parameters that were given and the defaults, and pickled."""

    label: str
    method: str
    parameters: dict[str, Any]
    defaults: dict[str, Any]
    parallel: bool
    pickled: bytes


class Fingerprints:
    """Hashes definitions. A repeat of one under another label gets a hash of its own."""

    def __init__(self) -> None:
        self._repeats: Counter[tuple[int, str]] = Counter()

    def of(self, before: list[Any], code_checksum: str, after: list[Any]) -> tuple[str, str]:
        """Return the fingerprint and format 1's, which has the checksum among the settings."""
        hashes = []
        for version, code in enumerate(("", code_checksum)):
            text = json.dumps([*before, code, *after], sort_keys=True)
            self._repeats[version, text] += 1
            hashes.append(fingerprint(text, self._repeats[version, text]))
        return hashes[0], hashes[1]


def pickled(value: object, name: str) -> bytes:
    """Pickle a domain or a method for the workers."""
    try:
        return pickling.dumps(value)
    except Exception as error:
        raise InputError(f"{name} cannot be sent to workers: {error}") from error
