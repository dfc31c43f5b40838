"""From a file, a shipped config's name or a dict to a checked config."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pydantic

from experiments.config.document import Document
from experiments.config.model import Budget, Config, Section
from experiments.config.shipped import find_config
from experiments.config.values import Values
from hyflex import files
from hyflex.errors import InputError
from hyflex.files.values import quote
from hyflex.validation import check_integer, check_number, suggest

ConfigSource = str | os.PathLike[str] | Mapping[str, Any]
_TEXT_KEYS = ("instances", "label")


class Study(NamedTuple):
    """A config with its `origin` for pointing at mistakes, and the folder where its paths start."""

    config: Any
    origin: Document | Values
    name: str
    base_dir: Path
    scale: float = 1.0


def read_study(given: ConfigSource, model: type[Section] = Config) -> Study:
    """Check a config's shape against `model`."""
    origin: Document | Values
    if isinstance(given, Mapping):
        origin, name, base_dir = Values(given, _TEXT_KEYS), "experiment", Path.cwd()
    elif isinstance(given, str | os.PathLike):
        path = find_config(Path(given))
        origin = Document(path, files.read_text(path, files.limits.CONFIG_BYTES), _TEXT_KEYS)
        name, base_dir = Path(path.name.removesuffix(".gz")).stem, path.absolute().parent
    else:
        raise InputError(f"a config must be a file, a name or a dict, not {quote(repr(given))}")
    try:
        config: Any = model.model_validate(origin.value)
    except pydantic.ValidationError as failure:
        # A misspelt key is also a missing one, and the misspelling says more.
        error = min(failure.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise origin.blame(error["loc"], _explain(dict(error), model)) from None
    files.check_size(origin.source, "runs", config.size, files.limits.RUNS)
    return Study(config, origin, name, base_dir)


def read_trial(given: ConfigSource, scale: float = 1.0, runs: int | None = None) -> Study:
    """Read an experiment, with its budgets multiplied by `scale` and perhaps other `runs`."""
    scale = check_number("scale", scale, 0, above=True)
    study = read_study(given)
    config = study.config
    if runs is not None:
        config.runs = check_integer("runs", runs, 1)
        files.check_size(study.origin.source, "runs", config.size, files.limits.RUNS)
    for owner in [config, *config.problems] if scale != 1 else []:
        owner.budget = owner.budget and owner.budget.scaled(scale)
    return study._replace(scale=scale)


def _explain(error: dict[str, Any], model: type[Section]) -> str:
    """Put one of pydantic's errors in the words of the rest of hyflex."""
    kind, value, location = error["type"], error["input"], error["loc"]
    key = next((step for step in reversed(location) if isinstance(step, str)), "a config")
    subject = f"an item of {key}" if location and isinstance(location[-1], int) else key
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind == "extra_forbidden":
        allowed = list((Budget if len(location) > 1 else model).model_fields)
        if key == "tune":
            return "this config has the key 'tune', so it is one for `hyflex tune`"
        return f"unknown key {key!r}{suggest(key, allowed)} (allowed: {', '.join(allowed)})"
    if kind == "missing":
        near = [given for given in value if suggest(given, [key])]
        if near:
            return f"unknown key {near[0]!r}; did you mean {key!r}?"
        return f"the key {key!r} is missing"
    if kind.endswith("too_short") or value is None:
        return f"{subject} must not be empty"
    expected = {"string_type": "text", "list_type": "a list"}.get(kind, "keys with values")
    example = ", as in {seconds: 10}" if key == "budget" else ""
    return f"{subject} must be {expected}{example}, not {quote(str(value))}"
