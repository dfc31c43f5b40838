"""A class's parameters: checking the keywords that users give, and describing them."""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from hyflex.errors import InputError
from hyflex.validation import suggest

Made = TypeVar("Made")
_NAMED = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_ENTRY = re.compile(r"^(\w[\w, ]*?)(?: *:.*)?\n((?:(?: +.*)?\n)*)", re.MULTILINE)


@dataclass(frozen=True)
class ParameterDescription:
    """A parameter with its docstring `text`. A `required` one has None as its `default`."""

    name: str
    default: object
    text: str
    required: bool = False


@dataclass(frozen=True)
class Description:
    """A docstring's first paragraph, the paragraphs before its sections, and the parameters."""

    summary: str
    details: str
    parameters: tuple[ParameterDescription, ...]


def call_with(
    function: Callable[..., Made],
    keywords: Mapping[str, Any],
    *arguments: Any,
    name: str = "",
    noun: str = "parameter",
) -> Made:
    """Return `function(*arguments, **keywords)`, refusing unknown or missing keywords by name.

    Keywords may be in any letter case. Messages speak of a `noun` of `name`, which defaults to
    the function's own.
    """
    name = name or _name_of(function)
    parameters, takes_any = _named_parameters(function)
    parameters = parameters[len(arguments) :]
    allowed = [parameter.name for parameter in parameters]
    spellings = {each.lower(): each for each in allowed} | {each: each for each in allowed}
    checked: dict[str, Any] = {}
    for key, value in keywords.items():
        known = spellings.get(key) or spellings.get(str(key).lower().replace("-", "_"))
        if known is None and not (takes_any and isinstance(key, str)):
            raise InputError(
                f"{name} has no {noun} {key!r}{suggest(key, allowed)} "
                f"(allowed: {', '.join(allowed) or 'none'})"
            )
        if (known or key) in checked:
            raise InputError(f"{name} is given the {noun} {known!r} twice")
        checked[known or key] = value
    for parameter in parameters:
        if parameter.default is parameter.empty and parameter.name not in checked:
            raise InputError(f"{name} needs the {noun} {parameter.name!r}")
    return function(*arguments, **checked)


def describe(subject: Callable[..., object]) -> Description:
    """Describe a class or a function, such as a domain's `load`, from its numpydoc docstring."""
    # Not inspect.getdoc, which would pass off a base class's summary as this class's own.
    opening = _SECTION.split(inspect.cleandoc(subject.__doc__ or "") + "\n")[0]
    summary, _, details = opening.strip().partition("\n\n")
    texts: dict[str, str] = {}
    for owner in _documented_by(subject):
        texts = _parameter_texts(owner.__doc__ or "") | texts
    parameters = tuple(
        ParameterDescription(
            parameter.name,
            None if parameter.default is parameter.empty else parameter.default,
            texts.get(parameter.name, ""),
            parameter.default is parameter.empty,
        )
        for parameter in _named_parameters(subject)[0]
    )
    return Description(" ".join(summary.split()), details, parameters)


def _name_of(function: Callable[..., object]) -> str:
    owner = getattr(function, "__self__", function)
    return getattr(owner, "__name__", type(owner).__name__)


def _named_parameters(function: Callable[..., object]) -> tuple[list[inspect.Parameter], bool]:
    """Return the parameters that have names, and whether any other keyword is taken too."""
    if inspect.isclass(function):
        # Ask __init__ itself: a metaclass or a __new__ that takes anything would hide it.
        if function.__init__ is object.__init__:
            return [], False
        parameters = list(inspect.signature(function.__init__).parameters.values())[1:]
    else:
        parameters = list(inspect.signature(function).parameters.values())
    takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters)
    return [parameter for parameter in parameters if parameter.kind in _NAMED], takes_any


def _documented_by(subject: object) -> list[object]:
    """Return everything whose docstring may explain a parameter, the nearest first."""
    owner = getattr(subject, "__self__", subject)
    classes = owner.__mro__[:-1] if inspect.isclass(owner) else ()
    return [subject, *(each for cls in classes for each in (cls, vars(cls).get("__init__", cls)))]


def _parameter_texts(docstring: str) -> dict[str, str]:
    _, *parts = _SECTION.split(inspect.cleandoc(docstring) + "\n")
    section = dict(zip(parts[::2], parts[1::2], strict=True)).get("Parameters", "")
    return {
        name.strip(): " ".join(text.split())
        for names, text in _ENTRY.findall(section)
        for name in names.split(",")
    }
