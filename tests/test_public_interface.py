"""The public names and signatures are those in public_interface.txt.

After a deliberate change, write the file anew, and read its diff before you commit it:

    python -m tests.test_public_interface

A new line is a promise to users. A line that changes or goes may break their programs. The
interface of each earlier release is kept beside it, and is never written anew.
"""

import argparse
import dataclasses
import enum
import importlib
import inspect
import re
import typing
from pathlib import Path

import pytest

import domains
import hyflex
import hyperheuristics
from experiments.cli.arguments import _COMMANDS
from experiments.config import model
from experiments.planning.problems import options_of
from experiments.record.schema import RESULT_COLUMNS
from hyflex.result import HeuristicCounts, TracePoint
from hyflex.run.proxies import ProblemProxy

PINNED = Path(__file__).with_name("public_interface.txt")
MODULES = [
    *("hyflex", "hyflex.arrays", "hyflex.files", "hyflex.gym", "hyflex.kit"),
    *("domains", "domains.school_timetabling"),
    *("hyperheuristics", "hyperheuristics.selection", "hyperheuristics.acceptance"),
    *("hyperheuristics.multi_stage", "hyperheuristics.slots"),
    *("experiments", "experiments.report", "experiments.statistics"),
]
# Users extend these classes or call their members. Of the rest, only the constructor is public.
WITH_MEMBERS = {
    *("ProblemDomain", "CompiledDomain", "HyperHeuristic", "CompiledHyperHeuristic"),
    *("Problem", "Rng", "Result", "Progress", "Heuristic", "Parameter", "SearchEnv"),
    *("Selection", "Acceptance", "Stage", "Switching", "Search"),
    *("Element", "Line", "Lines", "Numbers", "Table"),
}
# Users get these from the framework, and never construct them.
HANDED_OUT = {"Problem", "Rng", "Search", "Element", "Line", "Lines", "Numbers", "Table"}
# What the framework's own classes call on each other. The manual does not offer it.
INTERNAL = {
    *("ProblemProxy.placed", "Search.begin_stage", "Search.start", "Switching.check"),
    *("Stage.run", "Stage.idle", "Stage.relay", "Stage.start_slot", "Stage.highest_accepted"),
    *("Acceptance.judge", "Acceptance.highest_accepted"),
}


def signature(function):
    """Return the parameters' names, kinds and defaults, which callers depend on."""
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name not in ("self", "cls")
    ]
    return str(inspect.Signature(parameters))


def members(cls):
    """Yield the public members that a class adds to those of its public bases."""
    names = set()
    for owner in cls.__mro__:
        if owner.__module__.partition(".")[0] not in MODULES:
            continue
        if owner is not cls and owner.__name__ in WITH_MEMBERS:
            break
        names |= {*vars(owner), *inspect.get_annotations(owner)}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls)}
    for name in sorted(name for name in names if not name.startswith("_")):
        if f"{cls.__name__}.{name}" in INTERNAL:
            continue
        member = getattr(cls, name, None)
        yield name + (signature(member) if inspect.isroutine(member) and callable(member) else "")


def describe(name, value):
    if isinstance(value, enum.EnumType):
        yield from (f"{name}.{each.name} = {each.value}" for each in value)
    elif inspect.isclass(value):
        is_built = inspect.isfunction(value.__init__) and name not in HANDED_OUT
        yield name + (signature(value.__init__) if is_built else "")
        if name in WITH_MEMBERS:
            yield from (f"{name}.{member}" for member in members(value))
    else:
        is_function = callable(value) and typing.get_origin(value) is None
        yield name + (signature(value) if is_function else "")


def python_names():
    for path in MODULES:
        module = importlib.import_module(path)
        for name in sorted(module.__all__):
            yield from (f"{path}.{line}" for line in describe(name, getattr(module, name)))
    for field, row in (("trace", TracePoint), ("heuristics", HeuristicCounts)):
        yield f"result.{field}: {' '.join(row._fields)}"
    in_python_only = set(members(ProblemProxy)) - set(members(hyflex.Problem))
    yield from (f"problem.{member}" for member in ["rng", *sorted(in_python_only)])


def config_names():
    for section in (model.Config, model.Budget, model.ProblemEntry, model.MethodEntry):
        yield f"config {section.__name__}: {' '.join(section.model_fields)}"
    for name in domains.REGISTRY.built_in:
        options = options_of(domains.REGISTRY.find(name))
        yield f"domain {name}: {' '.join(option.name for option in options)}"
    for registry in (hyperheuristics.REGISTRY, *hyperheuristics.PARTS.values()):
        for name in sorted(registry.built_in):
            yield f"{registry.kind} {name}: {registry.find(name).__name__}"
    yield f"results.csv: {' '.join(RESULT_COLUMNS)}"


def command_line():
    for name, (_, _, add_arguments) in _COMMANDS.items():
        parser = argparse.ArgumentParser(f"hyflex {name}", add_help=False)
        add_arguments(parser)
        yield " ".join(parser.format_usage().split())


def interface():
    return [*python_names(), *config_names(), *command_line()]


def test_the_public_interface_is_the_pinned_one():
    pinned, found = set(PINNED.read_text(encoding="utf-8").splitlines()), set(interface())
    changes = [f"- {line}" for line in pinned - found] + [f"+ {line}" for line in found - pinned]
    assert not changes, "\n".join([*sorted(changes, key=lambda line: line[2:]), __doc__])


def parse_signature(text):
    """Return the defaults of the positional parameters and of the named ones, by their names."""
    positional, named = {}, {}
    is_positional = True
    for part in re.findall(r"(?:\([^()]*\)|[^,\s])(?:\([^()]*\)|[^,])*", text):
        name, _, default = part.partition("=")
        is_positional &= not name.startswith("*")
        if name == "/":
            named.clear()
        elif name != "*":
            named[name] = default
            if is_positional:
                positional[name] = default
    return positional, named


def takes_the_same_calls(old, new):
    (old_positional, old_named), (new_positional, new_named) = map(parse_signature, (old, new))
    before, after = old_positional | old_named, new_positional | new_named
    return (
        list(new_positional)[: len(old_positional)] == list(old_positional)
        and old_named.keys() <= new_named.keys()
        and all(after[name] == default for name, default in before.items() if default)
        and all(default or name in before or name[0] == "*" for name, default in after.items())
    )


def keeps_its_meaning(old, new):
    """Tell whether all that one line has promised still holds by another."""
    if old.startswith("usage:"):
        flag = r" \[-[^]]*\]"
        has_flags = set(re.findall(flag, old)) <= set(re.findall(flag, new))
        return has_flags and re.sub(flag, "", old) == re.sub(flag, "", new)
    if old.endswith(")"):
        (name, _, before), (other, _, after) = old[:-1].partition("("), new[:-1].partition("(")
        return name == other and takes_the_same_calls(before, after)
    if old.startswith(("config ", "domain ")):
        return old.partition(":")[0] == new.partition(":")[0] and {*old.split()} <= {*new.split()}
    if old.startswith("results.csv"):
        return f"{new} ".startswith(f"{old} ")
    return old == new


@pytest.mark.parametrize("release", ["0.1.0"])
def test_no_line_of_a_release_has_lost_its_meaning(release):
    promised = PINNED.with_stem(f"public_interface_{release}").read_text(encoding="utf-8")
    found = interface()
    lost = [
        old
        for old in promised.splitlines()
        if not any(keeps_its_meaning(old, new) for new in found)
    ]
    assert lost == []


@pytest.mark.parametrize(
    ("old", "new", "is_kept"),
    [
        ("f(a, b=(1, 2))", "f(a=0, b=(1, 2), *, c=3)", True),
        ("f(a, b=(1, 2))", "f(a, b=(1, 3))", False),
        ("f(a, b=1)", "f(a, c=2, b=1)", False),
        ("f(a, b=1)", "f(a, *, b=1)", False),
        ("f(a)", "f(a, /)", False),
        ("f(a)", "f(a, b)", False),
        ("f(a, *, b=1)", "f(a)", False),
        ("domain tsp: distance", "domain tsp: sheet distance", True),
        ("domain tsp: distance", "domain tsp: sheet", False),
        ("results.csv: run seed", "results.csv: run cost seed", False),
        ("usage: hyflex run [--out DIR] CONFIG", "usage: hyflex run CONFIG", False),
    ],
)
def test_a_lost_meaning_is_noticed(old, new, is_kept):
    assert keeps_its_meaning(old, new) == is_kept


if __name__ == "__main__":
    PINNED.write_text("\n".join(interface()) + "\n", encoding="utf-8")
