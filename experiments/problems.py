"""From a domain's name and an instance's text to a loaded domain."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import domains
from experiments.catalogue import resolve_instance
from experiments.checksums import files_checksum, fingerprint
from hyflex.errors import InputError
from hyflex.registry import call_with

if TYPE_CHECKING:
    from hyflex import ProblemDomain


class Instance:
    """An instance that has been found, and can be loaded.

    Attributes
    ----------
    source
        What the domain's `load` gets: a file's full path, or the text as it was given.
    """

    def __init__(
        self, domain: str, text: str, base_dir: Path = Path(), data_dir: str | Path | None = None
    ) -> None:
        self.domain = domains.REGISTRY.canonical(domain)
        self.domain_class = cast("type[ProblemDomain]", domains.REGISTRY.find(domain, base_dir))
        self.source = resolve_instance(self.domain, text, base_dir, data_dir)

    @property
    def identity(self) -> str:
        """The instance's name, however the way to its file is spelt."""
        return (Path(self.source).name if os.path.isfile(self.source) else self.source).lower()

    def checksum(self) -> str:
        """Return a hash of the instance's files, or of its text if it has none."""
        if os.path.isfile(self.source):
            return files_checksum(self.domain_class.instance_files(Path(self.source)))
        return fingerprint(self.source)

    def load(self, options: Mapping[str, Any]) -> "ProblemDomain":
        """Return the domain for this instance."""
        load = self.domain_class.load
        return call_with(load, options, self.source, name=self.domain, noun="option")


def reload_domain(
    domain: str, source: str, base_dir: Path, options: Mapping[str, Any], checksum: str
) -> "ProblemDomain":
    """Load a recorded instance again, provided that it is still the same."""
    instance = Instance(domain, source, base_dir)
    if instance.checksum() != checksum:
        raise InputError(f"{source} has changed or moved since the experiment ran")
    return instance.load(options)
