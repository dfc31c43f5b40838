"""`solve`: one run of a hyper-heuristic on a domain."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

from hyflex.domain import ProblemDomain
from hyflex.errors import InputError
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.result import Progress, Result
from hyflex.run.budget import Limits
from hyflex.run.search import Search
from hyflex.run.session import Session
from hyflex.validation import check_integer


def solve(
    domain: ProblemDomain,
    hyper_heuristic: HyperHeuristic,
    *,
    seconds: float | None = None,
    steps: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    start: Any = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Executor | None = None,
) -> Result:
    """Search until the first limit is met, the domain's lower bound is reached, or Ctrl-C.

    Parameters
    ----------
    seconds
        Wall-clock time from the first construction on. Compiling comes before it.
    steps
        Heuristic calls. With no `seconds`, a seed replays the run exactly.
    target
        A cost that is good enough.
    seed
        By default a random one, which the result reports.
    start
        A solution to take the place of the first construction. The result is never worse.
    progress
        Called about ten times a second.
    executor
        Where a parallel method sends its tasks. Without one, they run in this process.
    """
    _check_kinds(domain, hyper_heuristic)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {progress!r}")
    if seed is not None:
        seed = check_integer("the seed", seed, 0)
    limits = Limits(None if seconds == math.inf else seconds, steps, target)
    with closing(Session(domain, limits, seed)) as session:
        session.executor = executor
        if start is not None:
            session.start_from(start)
        search = Search(session, hyper_heuristic)
        session.on_progress = progress
        return search.run()


def precompile(domain: ProblemDomain, hyper_heuristic: HyperHeuristic) -> None:
    """Compile all that `solve` would, so that other processes find it in the disk cache."""
    _check_kinds(domain, hyper_heuristic)
    Search(Session(domain), hyper_heuristic)


def _check_kinds(domain: object, hyper_heuristic: object) -> None:
    for value, base in ((domain, ProblemDomain), (hyper_heuristic, HyperHeuristic)):
        if isinstance(value, type) and issubclass(value, base):
            raise InputError(f"pass an object, as in {value.__name__}(...), not the class")
        if not isinstance(value, base):
            raise InputError(f"expected a hyflex.{base.__name__}, not {value!r}")
