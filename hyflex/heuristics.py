"""Low-level heuristics: their types, their records, and the decorators that declare them."""

import enum
import inspect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hyflex.compiling import Method, function_behind
from hyflex.errors import InputError
from hyflex.validation import check_integer, check_number

DEFAULT_STRENGTH = 0.2


class HeuristicType(enum.IntEnum):
    """What a heuristic does, which is all that a hyper-heuristic may know of it."""

    MUTATION = 0
    RUIN_RECREATE = 1
    LOCAL_SEARCH = 2
    CROSSOVER = 3


@dataclass(frozen=True)
class Parameter:
    """A named setting of one heuristic, for a hyper-heuristic to tune between `low` and `high`."""

    name: str
    low: float
    high: float
    default: float

    def __post_init__(self) -> None:
        check_number(f"the default of {self.name}", self.default, self.low, self.high)


@dataclass(frozen=True)
class Heuristic(Method):
    """A domain's method, with what the framework knows about it."""

    name: str
    type: HeuristicType
    function: Any = field(repr=False)
    uses_intensity: bool = False
    uses_depth: bool = False
    extra: bool = False
    parameters: tuple[Parameter, ...] = ()
    long: bool = False

    @property
    def description(self) -> str:
        """The first paragraph of the function's docstring."""
        return " ".join((inspect.getdoc(self.function) or "").partition("\n\n")[0].split())


class _Decorator:
    """Declares a method to be a heuristic. docs/new-domains.md lists the options."""

    def __init__(self, heuristic_type: HeuristicType) -> None:
        self.type = heuristic_type

    def __call__(
        self,
        function: Any = None,
        /,
        *,
        intensity: bool | None = None,
        depth: bool | None = None,
        extra: bool = False,
        parameters: Iterable[Parameter] = (),
        long: bool = False,
    ) -> Any:
        def declare(member: Any) -> Heuristic:
            function = function_behind(member)
            if function is None:
                raise InputError(f"a heuristic must be a plain function, not {member!r}")
            names = function.__code__.co_names
            heuristic = Heuristic(
                function.__name__,
                self.type,
                function,
                "intensity_of_mutation" in names if intensity is None else intensity,
                "depth_of_search" in names if depth is None else depth,
                extra,
                tuple(parameters),
                long,
            )
            _check_arguments(heuristic)
            return heuristic

        return declare if function is None else declare(function)


mutation = _Decorator(HeuristicType.MUTATION)
ruin_recreate = _Decorator(HeuristicType.RUIN_RECREATE)
local_search = _Decorator(HeuristicType.LOCAL_SEARCH)
crossover = _Decorator(HeuristicType.CROSSOVER)


def declared_heuristics(cls: type) -> tuple[Heuristic, ...]:
    """Return a class's heuristics, a base class's first. One that is overridden keeps its place."""
    table: dict[str, Heuristic] = {}
    for base in reversed(cls.__mro__):
        for name, member in vars(base).items():
            if isinstance(member, Heuristic):
                table[name] = replace(member, name=name)
            elif name in table and (function := function_behind(member)):
                table[name] = replace(table[name], function=function)
            elif name in table:
                del table[name]
    return tuple(table.values())


def heuristic_at(table: Sequence[Heuristic], number: int) -> Heuristic:
    """Return the heuristic with a number that a user has given."""
    return table[check_integer("a heuristic", number, 0, len(table) - 1)]


def numbers_of_type(table: Sequence[Heuristic], heuristic_type: int) -> np.ndarray:
    """Return the numbers of the heuristics of a type that a user has given."""
    wanted = check_integer("a heuristic type", heuristic_type, 0, len(HeuristicType) - 1)
    return np.flatnonzero([entry.type == wanted for entry in table])


def _check_arguments(heuristic: Heuristic) -> None:
    partner = ["partner"] if heuristic.type is HeuristicType.CROSSOVER else []
    names = ["self", "solution", *partner, "rng", *(entry.name for entry in heuristic.parameters)]
    try:
        inspect.signature(heuristic.function).bind(*names)
    except TypeError:
        raise InputError(f"the heuristic {heuristic.name} must take ({', '.join(names)})") from None
