"""The mutations of a memetic algorithm: a domain's heuristics, each with settings of its own."""

from collections.abc import Mapping

from hyflex import InputError, Problem
from hyflex.validation import check_integer, check_number
from hyperheuristics.common.parts import MAX_COUNT


class Mutation:
    """A heuristic's number, or a mapping of `heuristic`, `repeats`, `intensity` and any of that
    heuristic's named parameters."""

    def __init__(self, given: object) -> None:
        settings = dict(given) if isinstance(given, Mapping) else {"heuristic": given}
        self.heuristic = check_integer(
            "a heuristic in mutations", settings.pop("heuristic", None), 0
        )
        self.repeats = check_integer(
            "repeats in mutations", settings.pop("repeats", 1), 1, MAX_COUNT
        )
        intensity = settings.pop("intensity", None)
        self.intensity = (
            None if intensity is None else check_number("intensity in mutations", intensity, 0, 1)
        )
        self.settings = settings
        self.values: list[float] = []

    def prepare(self, problem: Problem) -> None:
        """Check the settings against the domain."""
        last = problem.number_of_heuristics - 1
        check_integer("a heuristic in mutations", self.heuristic, 0, last)
        parameters = {each.name: each for each in problem.parameters_of(self.heuristic)}
        for name in self.settings:
            if name not in parameters:
                raise InputError(
                    f"mutations: heuristic {self.heuristic} has no setting {name!r} "
                    f"(allowed: {', '.join(['repeats', 'intensity', *parameters])})"
                )
        self.values = [
            check_number(
                f"{name} in mutations", self.settings.get(name, each.default), each.low, each.high
            )
            for name, each in parameters.items()
        ]

    def apply(self, problem: Problem, source: int, destination: int) -> None:
        """Replace `destination` with a mutant of `source`. A crossover mixes the two."""
        usual = problem.intensity_of_mutation
        problem.intensity_of_mutation = usual if self.intensity is None else self.intensity
        for index, value in enumerate(self.values):
            problem.set_parameter(self.heuristic, index, value)
        problem.apply_heuristic(self.heuristic, source, destination, destination)
        for _ in range(self.repeats - 1):
            if problem.should_stop():
                break
            problem.apply_heuristic(self.heuristic, destination, destination, source)
        problem.intensity_of_mutation = usual
