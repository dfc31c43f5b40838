"""A method's parameters in full: those of its parts, and the defaults of those not given."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import hyperheuristics
from hyflex.errors import InputError
from hyflex.registry import Registry, describe
from hyperheuristics.names import PARTS, nested

# The parameters that hold a part, or a list of them.
_REGISTRIES: dict[str, Registry] = PARTS | {
    "members": PARTS["acceptance"],
    "stages": PARTS["stage"],
    "improver": hyperheuristics.REGISTRY,
}


def part_of(key: str, value: Any, base_dir: Path) -> tuple[type, dict[str, Any]] | None:
    """Return the class and the parameters of the part that a parameter holds, if it holds one."""
    parameters = dict(value) if isinstance(value, Mapping) else {"use": value}
    use = parameters.pop("use", None)
    if key not in _REGISTRIES or not isinstance(use, str | type):
        return None
    try:
        return _REGISTRIES[key].find(use, base_dir), parameters
    except InputError:  # A parameter of that name may mean something else, as in `mshh`.
        return None


def settings_of(cls: type, given: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values of a class's own parameters, whether given or by default."""
    defaults = {each.name: each.default for each in describe(cls).parameters if not each.required}
    spelt = {name.lower(): name for name in defaults}
    given = nested(given)
    return defaults | {spelt.get(key.lower().replace("-", "_"), key): given[key] for key in given}


def defaults_of(cls: type, given: Mapping[str, Any], base_dir: Path) -> dict[str, Any]:
    """Return the parameters that were not given. Those of parts have dotted names."""
    return dict(_defaults(cls, given, base_dir))


def _defaults(cls: type, given: Mapping[str, Any], base_dir: Path) -> Iterator[tuple[str, Any]]:
    named = {key.lower().replace("-", "_") for key in given}
    for key, value in settings_of(cls, given).items():
        if key.lower() not in named:
            yield key, value
        is_list = isinstance(value, list | tuple)
        for number, member in enumerate(value if is_list else [value], 1):
            if part := part_of(key, member, base_dir):
                prefix = f"{key}.{number}" if is_list else key
                yield from ((f"{prefix}.{name}", x) for name, x in _defaults(*part, base_dir))
