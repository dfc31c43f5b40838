"""Run experiments, and read what they recorded."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from experiments.executors import create_executor
    from experiments.record.results import (
        load_best_solution,
        load_heuristic_counts,
        load_learned,
        load_results,
        load_traces,
    )
    from experiments.running.experiment import run_experiment
    from experiments.tuning.study import tune

__all__ = [
    "create_executor",
    "load_best_solution",
    "load_heuristic_counts",
    "load_learned",
    "load_results",
    "load_traces",
    "run_experiment",
    "tune",
]

# Imported on first use, so that `hyflex --help` loads neither numba nor pandas.
_HOMES = dict.fromkeys(__all__, "record.results") | {
    "create_executor": "executors",
    "run_experiment": "running.experiment",
    "tune": "tuning.study",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
