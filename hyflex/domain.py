"""The base classes of problem domains."""

import inspect
import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from hyflex import files
from hyflex.catalogue import lookup
from hyflex.compiling import Compiled, compiled
from hyflex.direct import DirectUse
from hyflex.errors import InputError
from hyflex.heuristics import Heuristic, declared_heuristics

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class ProblemDomain(DirectUse):
    """A problem instance with its low-level heuristics. docs/new-domains.md is the guide."""

    # A run that reaches this cost ends.
    lower_bound: float | None = -math.inf
    # "classic" leaves out the heuristics that are declared `extra`.
    heuristics: str = "all"
    solution_suffix: str = ".json"
    # Further endings that `write_solution` has a format for, so that `to_frame` must not take them.
    own_suffixes: tuple[str, ...] = ()
    # The options of `load` that name files. In a config, they start at the config's folder.
    path_options: tuple[str, ...] = ()
    # (resolution, share): until that share of the budget, a hyper-heuristic is shown costs rounded
    # up to the resolution. The best solution is always chosen by its exact cost.
    tie_break: tuple[float, float] = (1.0, 0.0)

    def __init_subclass__(cls, **keywords: Any) -> None:
        super().__init_subclass__(**keywords)
        # Every built-in domain, and any class derived from one, finds its benchmarks by name.
        load = vars(cls).get("load")
        if isinstance(load, classmethod) and cls.__module__.startswith("domains."):
            cls.load = classmethod(lookup.finding_benchmarks(load.__func__))  # type: ignore[assignment, method-assign]

    def create_solution(self, rng: np.random.Generator) -> Any:
        """Return a new solution."""
        raise self._missing("create_solution(self, rng)")

    def evaluate(self, solution: Any, /) -> float:
        """Return a solution's cost, worked out from scratch."""
        raise self._missing("evaluate(self, solution)")

    def heuristic_table(self) -> tuple[Heuristic, ...]:
        """Return the heuristics in use, in the order of their numbers."""
        is_classic = isinstance(self.heuristics, str) and self.heuristics == "classic"
        declared = declared_heuristics(type(self))
        return tuple(entry for entry in declared if not (entry.extra and is_classic))

    @compiled(inline=True)
    def out_of_time(self) -> bool:
        """Tell a long heuristic whether the run must end."""
        return self._controls.out_of_time()

    @compiled(inline=True)
    def add_work(self, units: float) -> None:
        """Report work beyond the unit that each call counts. A unit stands for a microsecond."""
        self._controls.add_work(units)

    def progress(self) -> float:
        """Return the used share of the budget."""
        return self._controls.progress()

    def violations(self, solution: Any, /) -> list[str]:
        """Return a sentence for each hard constraint that a solution breaks."""
        return []

    def is_feasible(self, solution: Any, /) -> bool:
        """Tell whether a solution meets every hard constraint."""
        return not self.violations(solution)

    def objectives(self, solution: Any, /) -> dict[str, float]:
        """Return the named parts of a solution's cost."""
        return {}

    def explain(self, solution: Any, /) -> list[str]:
        """Return sentences on a solution's soft penalties."""
        return []

    def draw(self, solution: Any, axes: "Axes", /) -> None:
        """Draw a solution on matplotlib axes."""
        raise self._missing("draw(self, solution, axes)")

    def summary(self) -> str:
        """Return a line on what was read, such as "40 cities, from the columns lat and lon"."""
        return ""

    def to_frame(self, solution: Any, /) -> "pd.DataFrame":
        """Return a solution as a table, with the user's own labels."""
        raise self._missing("to_frame(self, solution)")

    def from_frame(self, frame: "pd.DataFrame", /) -> Any:
        """Return the solution that a table from `to_frame` shows."""
        raise self._missing("from_frame(self, frame)")

    @classmethod
    def load(cls, instance: str, **options: Any) -> Self:
        """Return the domain for an instance text."""
        arguments = (instance,) if instance else ()
        try:
            inspect.signature(cls).bind(*arguments, **options)
        except TypeError as error:
            raise InputError(f"cannot make {cls.__name__} from {instance!r}: {error}") from None
        return cls(*arguments, **options)

    @classmethod
    def generates(cls, name: str) -> bool:
        """Tell whether `load` builds the benchmark of this name without a file."""
        return False

    @classmethod
    def instance_files(cls, path: files.FilePath) -> list[Path]:
        """Return all the files that make up an instance."""
        return [Path(path)]

    def read_solution(self, path: files.FilePath) -> Any:
        """Read a solution file."""
        try:
            return json.loads(files.read_text(path), object_hook=_array_from_json)
        except json.JSONDecodeError as error:
            raise InputError(f"{path}, line {error.lineno}: expected JSON ({error.msg})") from None

    def write_solution(self, solution: Any, path: files.FilePath, /) -> None:
        """Write a solution file."""
        try:
            text = json.dumps(solution, default=_array_to_json)
        except TypeError as error:
            raise self._missing(f"write_solution(self, solution, path), since {error}") from None
        files.write_text(path, text + "\n")

    def _missing(self, method: str) -> InputError:
        return InputError(f"{type(self).__name__} needs a method {method}")


class CompiledDomain(ProblemDomain, Compiled):
    """A domain whose heuristics run as machine code, on a `Solution` of fixed size."""

    def blank_solution(self) -> Any:
        """Return a `Solution` with arrays of the right size."""
        raise self._missing("blank_solution(self)")

    def construct(self, solution: Any, rng: Any, /) -> None:
        """Build a solution, starting from the blank one. Compiled."""
        raise InputError("a CompiledDomain needs a method construct(self, solution, rng)")

    def cost(self, solution: Any, /) -> float:
        """Return a solution's cost, cheaply. Compiled."""
        raise self._missing("cost(self, solution)")

    def refresh(self, solution: Any, /) -> None:
        """Rebuild a solution's cached sums after `import_solution`. Compiled."""

    def export_solution(self, solution: Any, /) -> Any:
        """Turn a private copy of a `Solution` into what users get."""
        return solution

    def import_solution(self, solution: Any, value: Any, /) -> None:
        """Check a user's solution and write it into a blank one."""
        if not isinstance(value, type(solution)):
            raise self._missing("import_solution(self, solution, value)")
        vars(solution).update(vars(value))

    def create_solution(self, rng: np.random.Generator) -> Any:
        from hyflex.run.session import Session

        session = Session(self, seed=int(rng.integers(2**63)))
        session.problem.initialise_solution(0)
        return session.get_solution(0)


def _array_to_json(value: object) -> object:
    if isinstance(value, np.ndarray):
        return {"array": value.tolist(), "dtype": value.dtype.name}
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"JSON cannot hold a {type(value).__name__}")


def _array_from_json(mapping: dict[str, Any]) -> Any:
    if mapping.keys() != {"array", "dtype"}:
        return mapping
    try:
        return np.array(mapping["array"], mapping["dtype"])
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"the solution file holds a bad array: {error}") from None
