"""What a run reports."""

import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from hyflex.errors import InputError
from hyflex.heuristics import HeuristicType

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

LOG_COLUMNS = {
    **{"step": int, "seconds": float, "heuristic": int, "source": int, "destination": int},
    **{"partner": int, "intensity": float, "depth": float, "cost": float, "best_cost": float},
    "kept": bool,
}


class TracePoint(NamedTuple):
    """A new best cost. Under a budget of steps alone, `seconds` comes from the work counter."""

    seconds: float
    steps: int
    cost: float


class HeuristicCounts(NamedTuple):
    """How one heuristic did. An improvement is a cost below that of the source slot."""

    name: str
    type: HeuristicType
    calls: int
    improvements: int
    new_bests: int


class Progress(NamedTuple):
    """A run so far. `share` is the used part of the budget."""

    seconds: float
    steps: int
    best_cost: float
    share: float

    def solution(self) -> Any:
        """Return a copy of the best solution. That is possible while the callback runs."""
        raise InputError("the solution can be fetched only inside the callback that got this")


@dataclass(frozen=True, eq=False)
class Result:
    """The outcome of `solve`.

    Attributes
    ----------
    cost, solution
        The best that any step produced.
    seconds, cpu_seconds
        The search's wall-clock and processor time, without loading and compiling.
    seed
        The seed that replays the run, also when none was given.
    stopped_by
        "seconds", "cpu_seconds", "steps", "patience", "target", "lower_bound", "interrupted",
        "callback" after `hyflex.Stop`, or "finished" when the method returned of its own accord.
    trace
        The first cost, and the best one about every 4% more steps.
    heuristic_seconds
        Each heuristic's time, in the order of `heuristics`. That of a cheap one is sampled.
    """

    cost: float
    solution: Any = field(repr=False)
    steps: int
    seconds: float
    cpu_seconds: float
    seed: int
    stopped_by: str
    trace: tuple[TracePoint, ...] = field(repr=False)
    heuristics: tuple[HeuristicCounts, ...] = field(repr=False)
    learned: dict[str, Any] = field(repr=False)
    heuristic_seconds: tuple[float, ...] = field(default=(), repr=False)
    _log: dict[str, Any] | None = field(default=None, repr=False)

    @functools.cached_property
    def log(self) -> "DataFrame | None":
        """A row for each logged step, or None if `solve` was not asked for a log."""
        if self._log is None:
            return None
        from pandas import DataFrame

        return DataFrame(self._log)

    def plot(self) -> "Figure":
        """Draw the cost and the use of the heuristics, over time if the run has a log."""
        from hyflex.display import plot_result

        return plot_result(self)

    def _repr_html_(self) -> str:
        from hyflex.display import result_as_html

        return result_as_html(self)
