"""The names of the methods and their parts, and building either from plain values."""

import os
from collections.abc import Mapping
from contextvars import ContextVar
from typing import Any

from hyflex.errors import InputError
from hyflex.registry import Registry, call_with


def _registry(kind: str, group: str, base_class: str | None = None, **built_in: str) -> Registry:
    references = {name: f"hyperheuristics.{place}" for name, place in built_in.items()}
    return Registry(kind, references, f"hyflex.{group}", base_class)


REGISTRY = _registry(
    "hyper-heuristic",
    "hyperheuristics",
    "hyflex:HyperHeuristic",
    auto="auto:Auto",
    single_stage="single_stage:SingleStage",
    rp_nam="single_stage:RPNAM",
    lahc="single_stage:LAHC",
    mchh="single_stage:MCHH",
    multi_stage="multi_stage.framework:MultiStage",
    gghh="multi_stage.gghh:GGHH",
    drd="multi_stage.drd:DRD",
    rhh="multi_stage.rhh:RHH",
    hysst="multi_stage.hysst:HySST",
    drw="multi_stage.drw:DRW",
    mshh="multi_stage.mshh:MSHH",
    fs_ils="baselines.fs_ils:FSILS",
    lean_gihh="baselines.lean_gihh:LeanGIHH",
    sshh="baselines.sshh:SSHH",
    ts_ils="baselines.ts_ils:TSILS",
    msh="population.msh:MSH",
    memetic="population.memetic:Memetic",
)

PARTS = {
    "selection": _registry(
        "selection",
        "selection",
        simple_random="selection:SimpleRandom",
        random_descent="selection:RandomDescent",
        random_permutation="selection:RandomPermutation",
        random_permutation_descent="selection:RandomPermutationDescent",
        greedy="selection:Greedy",
        greedy_gradient="selection:GreedyGradient",
        choice_function="selection:ChoiceFunction",
        modified_choice_function="selection:ModifiedChoiceFunction",
        tabu="selection:Tabu",
        reinforcement_learning="selection:ReinforcementLearning",
        roulette="selection:Roulette",
        markov_chain="selection:MarkovChain",
    ),
    "acceptance": _registry(
        "acceptance",
        "acceptance",
        all_moves="acceptance:AllMoves",
        only_improving="acceptance:OnlyImproving",
        improving_or_equal="acceptance:ImprovingOrEqual",
        naive="acceptance:Naive",
        simulated_annealing="acceptance:SimulatedAnnealing",
        great_deluge="acceptance:GreatDeluge",
        late_acceptance="acceptance:LateAcceptance",
        emcq="acceptance:EMCQ",
        ailla="acceptance:AILLA",
        hysst_threshold="acceptance:HySSTThreshold",
        drw_threshold="acceptance:DRWThreshold",
        mshh_threshold="acceptance:MSHHThreshold",
        g_and="acceptance:GroupAnd",
        g_or="acceptance:GroupOr",
        g_vot="acceptance:GroupVote",
        g_pvo="acceptance:GroupProbabilisticVote",
        ensemble="acceptance:Ensemble",
    ),
    "stage": _registry(
        "stage",
        "stages",
        select_accept="multi_stage:SelectAccept",
        roulette_wheel="multi_stage:RouletteWheel",
        dominance="multi_stage:Dominance",
        round_robin="multi_stage:RoundRobin",
    ),
    "switching": _registry(
        "switching rule",
        "switching",
        cycle="multi_stage:Cycle",
        on_stall="multi_stage:OnStall",
        at_random="multi_stage:AtRandom",
    ),
}

# Constructors build their own parts, at any depth, and all must find files in the same folder.
_base_dir: ContextVar[str | os.PathLike[str] | None] = ContextVar("base_dir", default=None)


def create(
    name: str | type,
    parameters: Mapping[str, Any] | None = None,
    base_dir: str | os.PathLike[str] | None = None,
) -> Any:
    """Build a hyper-heuristic from the values of a config or a command line.

    Parameters
    ----------
    name
        A name in `REGISTRY`, "path/to/file.py:Class", "package.module:Class", or a class.
    parameters
        Its keywords. A part is a name, or a mapping of `use` and the part's own keywords.
        A key such as "acceptance.probability" reaches into a part.
    base_dir
        Where relative paths start. By default, the working folder.
    """
    token = _base_dir.set(base_dir)
    try:
        return _build(REGISTRY, name, parameters or {})
    finally:
        _base_dir.reset(token)


def build_part(kind: str, given: object) -> Any:
    """Return the part that a name, a mapping with `use` or a class stands for, else `given`."""
    return _build_given(PARTS[kind], given)


def build_method(given: object) -> Any:
    """Do as `build_part` does, for a hyper-heuristic inside another."""
    return _build_given(REGISTRY, given)


def _build_given(registry: Registry, given: object) -> Any:
    if isinstance(given, type):
        return call_with(given, {})
    if isinstance(given, str):
        given = {"use": given}
    if not isinstance(given, Mapping):
        return given
    parameters = dict(given)
    if "use" not in parameters:
        raise InputError(
            f"the {registry.kind} {parameters} needs a name under the key 'use' "
            f"(allowed: {', '.join(registry.names())})"
        )
    return _build(registry, parameters.pop("use"), parameters)


def _build(registry: Registry, given: str | type, parameters: Mapping[str, Any]) -> Any:
    name = registry.canonical(given)
    found = registry.find(given, _base_dir.get())
    try:
        return call_with(found, nested(parameters), name=name)
    except InputError as error:
        if str(error).startswith(f"{name} "):
            raise
        raise InputError(f"{name}: {error}") from None


def nested(parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Move each dotted key into the part that it names."""
    result = {key: value for key, value in parameters.items() if "." not in str(key)}
    for key, value in parameters.items():
        part, dot, rest = str(key).partition(".")
        if not dot:
            continue
        given = result.get(part)
        if not isinstance(given, str | type | Mapping):
            raise InputError(f"{key} needs {part} to name a part, as in {part}=NAME")
        result[part] = {**(given if isinstance(given, Mapping) else {"use": given}), rest: value}
    return result
