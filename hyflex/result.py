"""What a run reports."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hyflex.heuristics import HeuristicType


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
        "seconds", "steps", "target", "lower_bound", "interrupted", or "finished" when the
        hyper-heuristic returned of its own accord.
    trace
        The first cost, and the best one about every 4% more steps.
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
