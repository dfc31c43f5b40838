"""The named parameters of the four metaheuristics. docs/domains/qap.md gives their units."""

from collections.abc import Mapping

from hyflex import InputError, Parameter
from hyflex.validation import check_choice, check_number

Range = tuple[float, float]

# The defaults make short calls, for hyper-heuristics that set no parameters.
ANNEALING = (
    Parameter("temperature", 0.1, 200, 10),
    Parameter("iterations", 10, 10_000, 200),
    Parameter("level", 10, 20_000, 100),
)
TABU = (
    Parameter("failures", 1, 10_000, 10),
    Parameter("tenure_low", 0.01, 10, 0.1),
    Parameter("tenure_high", 0.1, 20, 1.1),
    Parameter("aspiration", 1, 10, 2),
)
ANTS = (
    Parameter("iterations", 0.01, 5000, 0.2),
    Parameter("reinforcement", 0, 1, 0.2),
    Parameter("increment", 0, 1, 0),
)
BREAKOUT = (
    Parameter("iterations", 1, 10_000, 100),
    Parameter("jump", 0.01, 0.5, 0.15),
    Parameter("max_jump", 0.1, 0.9, 0.5),
    Parameter("patience", 100, 5000, 2500),
    Parameter("tenure", 0.1, 18, 1),
    Parameter("directed_share", 0, 1, 0.75),
    Parameter("random_share", 0, 1, 0.3),
)

# Table 2 of Dokeroglu and Cosar (2016), where it differs from the above.
_CLASSIC: dict[str, Range] = {
    "simulated_annealing.temperature": (1, 200),
    "simulated_annealing.iterations": (100, 3000),
    "simulated_annealing.level": (100, 100),
    "tabu_search.failures": (100, 10_000),
    "tabu_search.tenure_low": (2, 10),
    "tabu_search.tenure_high": (11, 20),
    "fast_ant_system.iterations": (10, 5000),
    "breakout_local_search.tenure": (2, 18),
}
_LARGEST_VALUE = 1e9


def choose_ranges(heuristics: str, given: object, names: list[str]) -> dict[str, Range]:
    """Return the ranges that replace the declared ones, by "heuristic.parameter"."""
    ranges = dict(_CLASSIC) if heuristics == "classic" else {}
    if given is None:
        return ranges
    if not isinstance(given, Mapping):
        raise InputError(
            f"ranges must be a mapping such as {{tabu_search.failures: [100, 500]}}, not {given!r}"
        )
    for key, value in given.items():
        name = check_choice("parameter", key, names)
        ends = value if isinstance(value, list | tuple) else (value, value)
        if len(ends) != 2:
            raise InputError(f"{name} must be a number or [low, high], not {value!r}")
        low = check_number(name, ends[0], 0, _LARGEST_VALUE)
        ranges[name] = low, check_number(f"the high end of {name}", ends[1], low, _LARGEST_VALUE)
    return ranges


def within(parameter: Parameter, ends: Range | None) -> Parameter:
    """Return `parameter` with another range, and its default moved into that."""
    if ends is None:
        return parameter
    low, high = ends
    return Parameter(parameter.name, low, high, min(max(parameter.default, low), high))
