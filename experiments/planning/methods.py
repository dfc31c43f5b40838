"""From a config's entry to a method."""

from pathlib import Path
from typing import Any

import hyperheuristics
from experiments.config.model import MethodEntry
from experiments.config.values import is_all_plain, spelt_out
from experiments.planning.definitions import Fingerprints, Method, pickled
from experiments.planning.labels import method_label
from experiments.planning.parameters import defaults_of
from experiments.planning.paths import anchored, files_in
from experiments.provenance import sources
from experiments.provenance.format_1 import code_checksum
from experiments.provenance.objects import Survey
from experiments.provenance.watching import watching
from hyflex.errors import InputError


def make_method(
    entry: MethodEntry, point: dict[str, Any], base_dir: Path, fingerprints: Fingerprints
) -> Method:
    """Return the method for one point of an entry's grid."""
    fixed = entry.model_extra or {}
    if both := fixed.keys() & point.keys():
        raise InputError(f"{min(both)!r} is given both in the grid and beside it")
    is_object = not isinstance(entry.use, str | type)
    use, parameters = type(entry.use) if is_object else entry.use, fixed | point
    name = hyperheuristics.REGISTRY.canonical(use)
    if is_object and parameters:
        raise InputError(
            f"an object takes no parameters, such as {min(parameters)!r}: give a class"
        )
    with_paths = anchored(parameters, base_dir, name not in hyperheuristics.REGISTRY.built_in)
    loaded: set[str] = set()
    with watching(loaded, loaded):
        cls = hyperheuristics.REGISTRY.find(use, base_dir)
        made = entry.use if is_object else hyperheuristics.create(use, with_paths, base_dir)
    data, survey, checksum = pickled(made, name), Survey(made), code_checksum(made)
    found = sources.of_code(survey, loaded, base_dir)
    for path in files_in(with_paths):
        found = sources.of_file(path, base_dir) | found
    shown = spelt_out(parameters)
    settings = [name, shown]
    if is_object or not is_all_plain(parameters):
        given = Survey(entry.use if is_object else parameters)
        found |= sources.of_code(given, (), base_dir)
        settings.append(given.state)
    return Method(
        *fingerprints.of(settings, checksum, []),
        code_checksum=checksum,
        sources=found,
        label=method_label(entry.label, point) if entry.label else method_label(name, parameters),
        method=name,
        parameters=shown,
        defaults={} if is_object else spelt_out(defaults_of(cls, parameters, base_dir)),
        parallel=bool(getattr(made, "parallel", False)),
        pickled=data,
    )
