"""The parameters to tune, and the way from a point among them to a method's parameters."""

import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import hyperheuristics
from experiments.planning.parameters import part_of, settings_of
from experiments.planning.paths import anchored
from experiments.planning.plan import Plan, refuse_misspelling
from experiments.tuning.config import TuneEntry
from experiments.tuning.ranges import Choices, Range, parse_range
from hyflex.errors import InputError
from hyflex.registry import describe

# What the sampler has drawn, by parameter.
Point = dict[str, Any]


class Space:
    """The config's space or, without one, the ranges that the method and its parts declare."""

    def __init__(self, entry: TuneEntry, plan: Plan) -> None:
        self._entry, self._base_dir = entry, plan.base_dir
        self._fixed = entry.model_extra or {}
        with plan.blaming("tune"):
            self._class = hyperheuristics.REGISTRY.find(entry.use, plan.base_dir)
            allowed = {each.name.lower() for each in describe(self._class).parameters}
            unknown = [key for key in self._fixed if key.lower().partition(".")[0] not in allowed]
            refuse_misspelling(unknown, list(TuneEntry.model_fields))
            given = entry.space or dict(self._declared(self._class, self._fixed))
            if not given:
                raise InputError(f"{self._class.__name__} declares no ranges, so give a space")
        self.ranges: dict[str, Range] = {}
        # A part must be chosen before its own parameters are.
        for name in sorted(given, key=lambda name: name.count(".")):
            with plan.blaming("tune", "space", name):
                if name in self._fixed:
                    raise InputError(f"{name!r} is given both in the space and beside it")
                defaults = (self._setting(name, parts) for parts in self._choices_of_part(name))
                default = next((found[0] for found in defaults if found), None)
                self.ranges[name] = parse_range(name, given[name], default)
        for name in self.ranges:
            with plan.blaming("tune", "space", name):
                self._check(name)

    def parameters(self, point: Point) -> dict[str, Any]:
        """Return the tuned parameters. One that the chosen part does not have is left out."""
        values: dict[str, Any] = {}
        for name, drawn in point.items():
            part = name.partition(".")[0]
            if part != name and part in self.ranges and not self._setting(name, values):
                continue
            values = self._with_part(name, values | {name: self.ranges[name].value(drawn)})
        return values

    def default_point(self) -> Point | None:
        """Return the point of the method's defaults, if it lies in the space."""
        settings = {name: self._setting(name, {}) for name in self.ranges}
        point = {name: self.ranges[name].drawn(x[0]) if x else None for name, x in settings.items()}
        return None if None in point.values() else point

    def build(self, parameters: Mapping[str, Any]) -> None:
        """Raise an `InputError` if the method refuses these parameters."""
        is_own = self._class.__module__.partition(".")[0] != "hyperheuristics"
        given = anchored(self._fixed | dict(parameters), self._base_dir, is_own)
        hyperheuristics.create(self._entry.use, given, self._base_dir)

    def _declared(self, cls: type, given: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
        """Yield the class's `search_space`, its switches, and the same for its parts."""
        declared = getattr(cls, "search_space", {})
        for name, value in settings_of(cls, given).items():
            if part := part_of(name, value, self._base_dir):
                yield from ((f"{name}.{inner}", x) for inner, x in self._declared(*part))
        for each in describe(cls).parameters:
            if each.name not in given and (each.name in declared or type(each.default) is bool):
                yield each.name, declared.get(each.name, [False, True])

    def _setting(self, name: str, chosen: Mapping[str, Any]) -> list[Any]:
        """Return a parameter's value in a list, which is empty if there is no such parameter."""
        cls, given = (
            self._class,
            self._fixed | {key: chosen[key] for key in chosen if "." not in key},
        )
        *parts, last = name.lower().split(".")
        for key in parts:
            part = part_of(key, settings_of(cls, given).get(key), self._base_dir)
            if part is None:
                return []
            cls, given = part
        settings = dict.fromkeys(each.name for each in describe(cls).parameters)
        settings |= settings_of(cls, given)
        return [settings[key] for key in settings if key.lower() == last]

    def _choices_of_part(self, name: str) -> list[dict[str, Any]]:
        part = name.partition(".")[0]
        among = self.ranges.get(part) if part != name else None
        return [{part: value} for value in among.values] if isinstance(among, Choices) else [{}]

    def _check(self, name: str) -> None:
        """Build the method at each end of a range, so that a mistake shows before any run.

        Two parameters may limit each other, so an end need only work beside some of the others'.
        """
        contexts = self._choices_of_part(name)
        contexts = [parts for parts in contexts if self._setting(name, parts)] or contexts[:1]
        if not self._setting(name, contexts[0]) and contexts[0]:
            raise InputError(
                f"none of the choices of {min(contexts[0])} has the parameter {name!r}"
            )
        others = [
            {key: each.extremes()[end] for key, each in self.ranges.items() if "." not in key}
            for end in (0, -1)
        ]
        for parts, value in itertools.product(contexts, self.ranges[name].extremes()):
            errors = []
            for other in ({}, *others):
                try:
                    self.build(self._with_part(name, other | parts | {name: value}))
                    break
                except InputError as error:
                    errors.append(error)
            else:
                raise errors[0]

    def _with_part(self, name: str, values: dict[str, Any]) -> dict[str, Any]:
        """Name the default part that a dotted parameter reaches into, unless one is named."""
        part = name.partition(".")[0]
        default = self._setting(part, {}) if part not in self._fixed | values else []
        return {part: default[0]} | values if default else values
