"""A cross-domain hyper-heuristic framework.

Names are imported when they are first asked for, so that the command line starts without numba.
"""

import importlib
from typing import TYPE_CHECKING, Any

from hyflex.compiling import Compiled, Constant, Solution, compiled
from hyflex.errors import CompileError, ContractError, HyflexError, InputError, Stop

if TYPE_CHECKING:
    from hyflex import arrays
    from hyflex.contract import check_domain
    from hyflex.domain import CompiledDomain, ProblemDomain
    from hyflex.heuristics import (
        Heuristic,
        HeuristicType,
        Parameter,
        crossover,
        local_search,
        mutation,
        ruin_recreate,
    )
    from hyflex.hyper_heuristic import CompiledHyperHeuristic, HyperHeuristic
    from hyflex.models import (
        Choices,
        Lists,
        Model,
        Order,
        derived,
        hard,
        maximise,
        maximize,
        minimise,
        minimize,
        total,
    )
    from hyflex.result import Progress, Result
    from hyflex.rng import Rng
    from hyflex.run.problem import Problem
    from hyflex.solving import precompile, solve

__all__ = [
    "Choices",
    "CompileError",
    "Compiled",
    "CompiledDomain",
    "CompiledHyperHeuristic",
    "Constant",
    "ContractError",
    "Heuristic",
    "HeuristicType",
    "HyflexError",
    "HyperHeuristic",
    "InputError",
    "Lists",
    "Model",
    "Order",
    "Parameter",
    "Problem",
    "ProblemDomain",
    "Progress",
    "Result",
    "Rng",
    "Solution",
    "Stop",
    "arrays",
    "check_domain",
    "compiled",
    "crossover",
    "derived",
    "hard",
    "local_search",
    "maximise",
    "maximize",
    "minimise",
    "minimize",
    "mutation",
    "precompile",
    "ruin_recreate",
    "solve",
    "total",
]

# Searched in this order: the modules that load numba come last.
_MODULES = (
    "heuristics",
    "hyper_heuristic",
    "result",
    "rng",
    "domain",
    "models",
    "run.problem",
    "solving",
    "contract",
)


def __getattr__(name: str) -> Any:
    if name == "arrays":
        return importlib.import_module("hyflex.arrays")
    if name in __all__:
        for module in _MODULES:
            if found := getattr(importlib.import_module(f"hyflex.{module}"), name, None):
                globals()[name] = found
                return found
    raise AttributeError(f"module 'hyflex' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
