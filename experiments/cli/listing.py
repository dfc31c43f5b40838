"""`hyflex list`: the names that configs and commands take, and what each stands for."""

import textwrap
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import domains
import hyperheuristics
from experiments.cli.output import Status, print_table
from experiments.config.shipped import shipped_configs
from experiments.planning.labels import describe_value
from experiments.planning.problems import describe_instances, options_of
from hyflex.errors import InputError
from hyflex.heuristics import declared_heuristics
from hyflex.models.model import Model, possible_heuristics
from hyflex.registry import ParameterDescription, Registry, describe
from hyflex.validation import suggest

_WIDTH = 96
_SECTIONS: dict[str, Registry] = {
    "domains": domains.REGISTRY,
    "hyperheuristics": hyperheuristics.REGISTRY,
    **hyperheuristics.PARTS,
}
_CONFIGS = "configs"


def execute(arguments: Namespace) -> Status:
    """Print everything in brief, or one section, or one name in full."""
    name = (arguments.name or "").strip()
    plain = name.lower().replace("-", "_").replace("hyper_heuristics", "hyperheuristics")
    configs = shipped_configs()
    if not name:
        _print_overview()
    elif plain in (*_SECTIONS, _CONFIGS):
        _print_section(plain)
    elif plain.removesuffix(".yaml") in configs:
        print(configs[plain.removesuffix(".yaml")].read_text(encoding="utf-8"), end="")
    else:
        registry = _home_of(name)
        _print_class(registry.canonical(name), registry.find(name), registry)
    return Status.DONE


def _print_overview() -> None:
    for section in (*_SECTIONS, _CONFIGS):
        _print_section(section)
        print()
    print("`hyflex list NAME` describes one, and `hyflex data list` shows the benchmark instances.")


def _print_section(section: str) -> None:
    print(f"{section}:")
    rows = _config_summaries() if section == _CONFIGS else _class_summaries(_SECTIONS[section])
    print_table(rows, indent="  ")


def _config_summaries() -> Iterator[tuple[str, str]]:
    for name, path in shipped_configs().items():
        first = path.read_text(encoding="utf-8").partition("\n")[0]
        yield name, first.lstrip("# ") if first.startswith("#") else ""


def _class_summaries(registry: Registry) -> Iterator[tuple[str, str]]:
    for name in registry.names():
        try:
            yield name, describe(registry.find(name)).summary
        except InputError as error:  # One broken package must not hide the others.
            yield name, f"(cannot be loaded: {error})"


def _home_of(name: str) -> Registry:
    """Return the registry that knows a name, or the first whose kind of class a reference is."""
    if ":" in name or name.lower().endswith(".py"):
        any_class = Registry("class", {}, "hyflex.none")
        found = any_class.find(name)
        is_domain = hasattr(found, "load") and hasattr(found, "evaluate")
        return domains.REGISTRY if is_domain else any_class
    known = {each.lower(): home for home in reversed(_SECTIONS.values()) for each in home.names()}
    if home := known.get(name.lower()) or known.get(name.lower().replace("-", "_")):
        return home
    hint = suggest(name, [*known, *_SECTIONS, _CONFIGS, *shipped_configs()])
    raise InputError(f"unknown name {name!r}{hint} (`hyflex list` shows all that are allowed)")


def _print_class(name: str, found: Any, registry: Registry) -> None:
    description = describe(found)
    print(f"{name} ({registry.kind}): {description.summary}".rstrip(": "))
    if description.details:
        print(f"\n{description.details}")
    if registry is not domains.REGISTRY:
        _print_parameters("parameters (--set KEY=VALUE)", description.parameters)
        return
    print(f"\ninstances: {describe_instances(found)}")
    _print_parameters("options (--option KEY=VALUE)", options_of(found))
    print("\nheuristics (an instance may use only some, and heuristics=classic no extra one):")
    print_table(_heuristics_of(found), text_columns=3, indent="  ")


def _heuristics_of(domain: type) -> Iterator[tuple[str, str, str]]:
    built_in = possible_heuristics(domain) if issubclass(domain, Model) else ()
    for heuristic in (*built_in, *declared_heuristics(domain)):
        kind = heuristic.type.name.lower() + (" (extra)" if heuristic.extra else "")
        yield heuristic.name, kind, heuristic.description


def _print_parameters(title: str, parameters: tuple[ParameterDescription, ...]) -> None:
    print(f"\n{title}:{'' if parameters else ' none'}")
    for parameter in parameters:
        default = "(required)" if parameter.required else f"= {describe_value(parameter.default)}"
        print(f"  {parameter.name} {default}")
        for line in textwrap.wrap(parameter.text, _WIDTH - 6):
            print(f"      {line}")
