"""The base classes of hyper-heuristics."""

from typing import TYPE_CHECKING, Any

from hyflex.compiling import Compiled
from hyflex.errors import InputError

if TYPE_CHECKING:
    from hyflex.run.problem import Problem


class HyperHeuristic:
    """A search that chooses among a domain's heuristics and sees only their costs.

    Each run works on a deep copy, so the object itself never changes.
    """

    # The slots wanted. It is read after `prepare`, which may set it.
    memory_size: int = 2
    # Whether the method sends tasks to the executor that `solve` is given.
    parallel: bool = False

    def prepare(self, problem: "Problem") -> None:
        """Create the state of one run. This is plain Python, before the clock starts."""

    def solve(self, problem: "Problem") -> None:
        """Search until `problem.should_stop()`."""
        raise InputError(f"{type(self).__name__} needs a method solve(self, problem)")

    def learned(self) -> dict[str, Any]:
        """Return what the run found out, by name, for `Result.learned`."""
        return {}

    def runs_compiled(self) -> bool:
        """Tell whether `solve` is to be compiled."""
        return False


class CompiledHyperHeuristic(HyperHeuristic, Compiled):
    """A hyper-heuristic whose `solve` runs as machine code. It is compiled once for all domains."""

    def runs_compiled(self) -> bool:
        return type(self).solve is not HyperHeuristic.solve
