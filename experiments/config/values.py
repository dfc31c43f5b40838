"""A config that is given as a dict, in which classes and objects may stand for names."""

import os
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import yaml

from experiments.config.document import MAX_DEPTH, Location, parse_scalar
from experiments.config.model import is_plain
from hyflex.errors import InputError


class Values:
    """Does for a dict what `Document` does for YAML. The dict itself is not changed."""

    source = "config"

    def __init__(self, given: Mapping[str, Any], text_keys: Collection[str] = ()) -> None:
        self._text_keys = text_keys
        self.value = self._convert(given, (), as_text=False)
        self.text = to_yaml(self.value)

    def error(self, location: Location, message: str) -> InputError:
        """Return an error that names the entry at `location`, or the nearest there is."""
        place, value = self.source, getattr(self, "value", None)
        for step in location:
            is_there = isinstance(value, list) if isinstance(step, int) else isinstance(value, dict)
            if not is_there or (isinstance(value, dict) and step not in value):
                break
            place, value = f"{place}[{step!r}]", value[step]  # type: ignore[index]
        return InputError(f"{place}: {message}")

    blame = error

    def _convert(self, value: Any, location: Location, as_text: bool) -> Any:
        if len(location) > MAX_DEPTH:
            raise self.error((), f"nested deeper than {MAX_DEPTH} levels, or within itself")
        if isinstance(value, Mapping):
            if not all(isinstance(key, str) for key in value):
                raise self.error((), f"a key must be a word, unlike some of {list(value)}")
            return {
                key: self._convert(item, (*location, key), key.lower() in self._text_keys)
                for key, item in value.items()
            }
        if type(value) in (list, tuple, range) or _is_list_of_settings(value, location):
            return [self._convert(item, (*location, at), as_text) for at, item in enumerate(value)]
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        return str(value) if as_text and isinstance(value, int | float) else value


def _is_list_of_settings(value: object, location: Location) -> bool:
    """Tell an array that lists a grid's values or the instances from one that is a parameter."""
    is_listing = location[-2:-1] in (("grid",), ("space",)) or location[-1:] == ("instances",)
    return isinstance(value, np.ndarray) and is_listing


def is_all_plain(value: Any) -> bool:
    """Tell whether there is no class and no object in a value, at any depth."""
    if isinstance(value, dict | list):
        return all(map(is_all_plain, value.values() if isinstance(value, dict) else value))
    return is_plain(value)


def spelt_out(value: Any) -> Any:
    """Return plain values, with a reference for each class and a description for each object."""
    if isinstance(value, dict):
        return {key: spelt_out(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [spelt_out(item) for item in value]
    if is_plain(value):
        return value
    if isinstance(value, type):
        return f"{value.__module__}:{value.__qualname__}"
    return f"<{getattr(value, '__name__', type(value).__name__)}>"


def to_yaml(value: object) -> str:
    """Return values as the text of a config."""
    return yaml.dump(spelt_out(value), Dumper=_Dumper, sort_keys=False, allow_unicode=True)


class _Dumper(yaml.SafeDumper):
    def represent_text(self, text: str) -> yaml.ScalarNode:
        # PyYAML would leave 1e5 without quotes, and we read that as a number.
        style = None if parse_scalar(text) == text else "'"
        return self.represent_scalar("tag:yaml.org,2002:str", text, style)


_Dumper.add_representer(str, _Dumper.represent_text)
_Dumper.add_multi_representer(str, _Dumper.represent_text)
_Dumper.add_multi_representer(int, lambda dumper, number: dumper.represent_int(int(number)))
