"""The keys of a config, and the values that each allows."""

import math
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import pydantic
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, ValidationInfo

from experiments.config.document import Document
from experiments.config.limits import LIMIT_CHECKS, Check, check_seed
from hyflex import files
from hyflex.errors import InputError
from hyflex.files.values import quote
from hyflex.validation import check_integer, suggest


def _checked(check: Check) -> PlainValidator:
    def validate(value: object, info: ValidationInfo) -> Any:
        return check(str(info.field_name), value)

    return PlainValidator(validate)


def _as_list(value: object) -> object:
    return value if isinstance(value, list) or value is None else [value]


class _Section(BaseModel):
    model_config = ConfigDict(extra="forbid")

    @pydantic.model_validator(mode="before")
    @classmethod
    def _in_any_letter_case(cls, given: object) -> object:
        if not isinstance(given, dict):
            return given
        own = cls.model_fields.keys() - given.keys()
        keys = [key.lower() if key.lower() in own else key for key in given]
        if len(set(keys)) < len(keys):
            raise InputError(f"duplicate key {max(keys, key=keys.count)!r}")
        return dict(zip(keys, given.values(), strict=True))


class Budget(_Section):
    """The limits of a run, which ends at the first that it meets."""

    seconds: Annotated[float | None, _checked(LIMIT_CHECKS["seconds"])] = None
    steps: Annotated[int | None, _checked(LIMIT_CHECKS["steps"])] = None
    target: Annotated[Any, _checked(LIMIT_CHECKS["target"])] = None
    cpu_seconds: Annotated[float | None, _checked(LIMIT_CHECKS["cpu_seconds"])] = None
    patience: Annotated[str | None, _checked(LIMIT_CHECKS["patience"])] = None


class ProblemEntry(_Section):
    """A domain and its instances. Every other key is an option of the domain."""

    model_config = ConfigDict(extra="allow")

    domain: str
    instances: Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)] = [""]
    budget: Budget | None = None


class MethodEntry(_Section):
    """A hyper-heuristic, or one for each point of a grid. Every other key is a parameter."""

    model_config = ConfigDict(extra="allow")

    use: str
    label: Annotated[str, Field(min_length=1)] | None = None
    grid: dict[str, Annotated[list[Any], BeforeValidator(_as_list), Field(min_length=1)]] = {}

    @pydantic.model_validator(mode="before")
    @classmethod
    def _from_a_bare_name(cls, given: object) -> object:
        return {"use": given} if isinstance(given, str) else given

    @property
    def size(self) -> int:
        """How many methods this entry stands for."""
        return math.prod(len(values) for values in self.grid.values())


class Config(_Section):
    """An experiment: every method on every instance, `runs` times."""

    seed: Annotated[int, _checked(check_seed)] = 1
    runs: Annotated[int, _checked(partial(check_integer, low=1))] = 1
    budget: Budget = Budget()
    problems: Annotated[list[ProblemEntry], BeforeValidator(_as_list), Field(min_length=1)]
    hyperheuristics: Annotated[list[MethodEntry], BeforeValidator(_as_list), Field(min_length=1)]


def read_config(path: Path) -> tuple[Config, Document]:
    """Return a checked config, and its document for pointing at lines."""
    text = files.read_text(path, files.limits.CONFIG_BYTES)
    document = Document(path, text, text_keys=("instances", "label"))
    try:
        config = Config.model_validate(document.value)
    except pydantic.ValidationError as failure:
        # A misspelt key is also a missing one, and the misspelling says more.
        error = min(failure.errors(), key=lambda each: each["type"] != "extra_forbidden")
        raise document.blame(error["loc"], _explain(dict(error))) from None
    instances = sum(len(entry.instances) for entry in config.problems)
    runs = config.runs * instances * sum(entry.size for entry in config.hyperheuristics)
    files.check_size(path, "runs", runs, files.limits.RUNS)
    return config, document


def _explain(error: dict[str, Any]) -> str:
    """Put one of pydantic's errors in the words of the rest of hyflex."""
    kind, value, location = error["type"], error["input"], error["loc"]
    key = next((step for step in reversed(location) if isinstance(step, str)), "a config")
    subject = f"an item of {key}" if location and isinstance(location[-1], int) else key
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind == "extra_forbidden":
        allowed = list((Budget if len(location) > 1 else Config).model_fields)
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
