"""From a config's entry to a problem, with its domain loaded."""

import math
import os
from pathlib import Path
from typing import Any

import domains
from experiments.config.document import Location
from experiments.config.limits import BEST_KNOWN
from experiments.config.model import Budget, ProblemEntry
from experiments.config.values import is_all_plain, spelt_out
from experiments.planning.definitions import Fingerprints, Problem, pickled
from experiments.planning.paths import paths_in
from experiments.planning.problems import Instance
from experiments.provenance import sources
from experiments.provenance.format_1 import code_checksum
from experiments.provenance.objects import Survey
from experiments.provenance.watching import watching
from hyflex.errors import InputError


class GivenInstance(Instance):
    """A domain object from Python, which is its own instance."""

    def __init__(self, domain: Any, name: str, base_dir: Path) -> None:
        self.domain = domains.REGISTRY.canonical(type(domain))
        self.domain_class = domains.REGISTRY.find(type(domain))
        self.text, self.source, self.base_dir = name, "", base_dir
        self._object = domain

    @property
    def identity(self) -> str:
        return self.text.lower()

    def checksum(self) -> str:
        return Survey(self._object).state

    def target(self, given: float | str, options: Any) -> float:
        if given == BEST_KNOWN:
            raise InputError(f"the target is {BEST_KNOWN}, but no cost is known for an object")
        return float(given)

    def load(self, options: Any) -> Any:
        if options:
            raise InputError(f"an object takes no options, such as {min(options)!r}: give a class")
        return self._object


def make_problem(
    entry: ProblemEntry,
    instance: Instance,
    common: tuple[int, Budget],
    location: Location,
    fingerprints: Fingerprints,
    loaded: set[str],
) -> tuple[Problem, bytes]:
    """Return a problem and its pickled domain.

    `common` is the config's seed and budget, and `loaded` what finding the instance has loaded.
    """
    options, is_object = entry.model_extra or {}, isinstance(instance, GivenInstance)
    seed, budget = common[0], _budget(entry.budget or common[1], instance, options)
    with watching(loaded, loaded):
        domain = instance.load(options)
    data, checksum = pickled(domain, instance.domain), instance.checksum()
    files = frozenset(map(os.path.abspath, instance.files()))
    code = Survey(domain if is_object else [instance.domain_class, type(domain), options])
    found = sources.of_core() | _named_files(instance, domain, options)
    found |= sources.of_code(code, loaded - files, instance.base_dir)
    shown, bound = spelt_out(options), domain.lower_bound
    code_sum = code_checksum(instance.domain_class)
    settings = [instance.domain, instance.identity, shown, checksum]
    settings += [] if is_all_plain(options) else [Survey(options).state]
    problem = Problem(
        *fingerprints.of(settings, code_sum, [seed, budget.model_dump(exclude_none=True)]),
        code_checksum=code_sum,
        sources=found,
        domain=instance.domain,
        instance=instance.text or "default",
        name=instance.text,
        identity=instance.identity,
        source=instance.source,
        files=files,
        options=shown,
        checksum=checksum,
        budget=budget,
        lower_bound=float(bound) if bound is not None and math.isfinite(bound) else None,
        location=location,
        is_anonymous=not (isinstance(entry.domain, str) and is_all_plain(options)),
    )
    return problem, data


def _budget(budget: Budget, instance: Instance, options: dict[str, Any]) -> Budget:
    if budget == Budget():
        raise InputError("no budget applies here: add one such as budget: {seconds: 10}")
    if budget.target is None:
        return budget
    return budget.model_copy(update={"target": instance.target(budget.target, options)})


def _named_files(instance: Instance, domain: Any, options: dict[str, Any]) -> sources.Sources:
    """Return the instance if it is a folder, and the files of the path options."""
    is_folder = os.path.isabs(instance.source) and os.path.isdir(instance.source)
    found = sources.of_file(instance.source, instance.base_dir) if is_folder else {}
    given = instance.with_paths(options)
    for key in instance.domain_class.path_options:
        # A default, such as Java's $CLASSPATH, shows only in the domain's attribute.
        paths = paths_in(given[key] if key in given else getattr(domain, key, None))
        found |= sources.of_files(key, paths, instance.base_dir)
    return found
