"""What tables call a method or an instance when the config does not say."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from experiments.config.model import is_plain

if TYPE_CHECKING:
    from experiments.planning.definitions import Problem


def method_label(name: str, parameters: Mapping[str, Any]) -> str:
    """Return a label such as "single_stage(greedy, naive(probability=0.1))"."""
    parts = [
        describe_value(value)
        if isinstance(value, str | dict | type)
        else f"{key}={describe_value(value)}"
        for key, value in parameters.items()
    ]
    return f"{name}({', '.join(parts)})" if parts else name


def distinguish(problems: list["Problem"]) -> None:
    """Where an instance is listed more than once, add to its labels the settings that differ."""
    namesakes = defaultdict(list)
    for problem in problems:
        settings = problem.options | problem.budget.model_dump(exclude_none=True)
        namesakes[problem.domain, problem.instance].append((problem, settings))
    for group in namesakes.values():
        for problem, settings in group:
            differing = [
                f"{key}={describe_value(value)}"
                for key, value in settings.items()
                if any(other.get(key) != value for _, other in group)
            ]
            if differing:
                problem.instance += f" ({', '.join(differing)})"


def describe_value(value: object) -> str:
    """Return a setting much as a config spells it."""
    if isinstance(value, dict):
        parameters = dict(value)
        return method_label(describe_value(parameters.pop("use", "")), parameters)
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(describe_value, value))}]"
    if not is_plain(value):
        return getattr(value, "__name__", type(value).__name__)
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
