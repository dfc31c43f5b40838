"""The keys of a config, and the values that each allows."""

import math
from functools import partial
from typing import Annotated, Any

import pydantic
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator, ValidationInfo

from experiments.config.limits import LIMIT_CHECKS, Check, check_seed, scale_limit
from experiments.published.names import check_table_names
from hyflex.errors import InputError
from hyflex.files.values import quote
from hyflex.validation import check_integer


def checked(check: Check) -> PlainValidator:
    """Turn one of hyflex's checks into one for a key."""

    def validate(value: object, info: ValidationInfo) -> Any:
        return check(str(info.field_name), value)

    return PlainValidator(validate)


def as_list(value: object) -> object:
    """Let a single value stand for a list of one."""
    return value if isinstance(value, list) or value is None else [value]


def is_plain(value: object) -> bool:
    """Tell whether a value is of a kind that YAML gives, unlike a class or an object."""
    return value is None or isinstance(value, str | int | float | list | dict)


def _name_class_or_object(value: object, info: ValidationInfo) -> object:
    if value is None:
        raise InputError(f"{info.field_name} must not be empty")
    if is_plain(value) and not isinstance(value, str):
        raise InputError(f"{info.field_name} must be text, not {quote(str(value))}")
    return value


Use = Annotated[Any, PlainValidator(_name_class_or_object)]


class Section(BaseModel):
    """Keys in any letter case, and no others."""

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


class Budget(Section):
    """The limits of a run, which ends at the first that it meets."""

    seconds: Annotated[float | None, checked(LIMIT_CHECKS["seconds"])] = None
    steps: Annotated[int | None, checked(LIMIT_CHECKS["steps"])] = None
    target: Annotated[Any, checked(LIMIT_CHECKS["target"])] = None
    cpu_seconds: Annotated[float | None, checked(LIMIT_CHECKS["cpu_seconds"])] = None
    patience: Annotated[str | None, checked(LIMIT_CHECKS["patience"])] = None

    def scaled(self, factor: float) -> "Budget":
        """Return the budget with each length multiplied by a factor. The target stays."""
        lengths = self.model_dump(exclude_none=True, exclude={"target"})
        changes = {name: scale_limit(name, length, factor) for name, length in lengths.items()}
        return self.model_copy(update=changes)


class ProblemEntry(Section):
    """A domain and its instances. Every other key is an option of the domain."""

    model_config = ConfigDict(extra="allow")

    domain: Use
    instances: Annotated[list[str], BeforeValidator(as_list), Field(min_length=1)] = [""]
    budget: Budget | None = None
    hyperheuristics: Annotated[list[str] | None, BeforeValidator(as_list), Field(min_length=1)] = (
        None
    )

    @pydantic.model_validator(mode="before")
    @classmethod
    def _from_a_bare_object(cls, given: object) -> object:
        if isinstance(given, dict) and "label" in given and "instances" not in given:
            domain = given.get("domain")
            if not (is_plain(domain) or isinstance(domain, type)):  # An object's label is its name.
                return {"instances" if key == "label" else key: given[key] for key in given}
        return given if is_plain(given) else {"domain": given}


class MethodEntry(Section):
    """A hyper-heuristic, or one for each point of a grid. Every other key is a parameter."""

    model_config = ConfigDict(extra="allow")

    use: Use
    label: Annotated[str, Field(min_length=1)] | None = None
    grid: dict[str, Annotated[list[Any], BeforeValidator(as_list), Field(min_length=1)]] = {}

    @pydantic.model_validator(mode="before")
    @classmethod
    def _from_a_bare_name(cls, given: object) -> object:
        return {"use": given} if isinstance(given, str) or not is_plain(given) else given

    @property
    def size(self) -> int:
        """How many methods this entry stands for."""
        return math.prod(len(values) for values in self.grid.values())


class Config(Section):
    """An experiment: every method on every instance, `runs` times."""

    seed: Annotated[int, checked(check_seed)] = 1
    runs: Annotated[int, checked(partial(check_integer, low=1))] = 1
    budget: Budget = Budget()
    problems: Annotated[list[ProblemEntry], BeforeValidator(as_list), Field(min_length=1)]
    hyperheuristics: Annotated[list[MethodEntry], BeforeValidator(as_list), Field(min_length=1)]
    published: Annotated[tuple[str, ...], checked(check_table_names)] = ()
    departures: Annotated[list[str], BeforeValidator(as_list)] = []

    @property
    def size(self) -> int:
        """How many runs this asks for, at most."""
        instances = sum(len(entry.instances) for entry in self.problems)
        return self.runs * instances * sum(entry.size for entry in self.hyperheuristics)
