"""`solve`: one run of a hyper-heuristic on a domain."""

import importlib
import math
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, closing
from typing import Any

from hyflex.domain import ProblemDomain
from hyflex.errors import InputError
from hyflex.hyper_heuristic import HyperHeuristic
from hyflex.result import Progress, Result
from hyflex.run.limits import Limits
from hyflex.run.logbook import rows_wanted
from hyflex.run.observer import check_callback
from hyflex.run.running import Run
from hyflex.run.session import Session
from hyflex.run.team import MOST_WORKERS, Team
from hyflex.validation import check_integer


def solve(
    domain: ProblemDomain,
    hyper_heuristic: HyperHeuristic | None = None,
    *,
    seconds: float | None = None,
    steps: int | None = None,
    target: float | None = None,
    seed: int | None = None,
    start: Any = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Executor | None = None,
    cpu_seconds: float | None = None,
    patience: str | None = None,
    on_best: Callable[[Progress], object] | None = None,
    log: bool | int = False,
    workers: int = 1,
) -> Result:
    """Search until the first limit is met, the domain's lower bound is reached, or Ctrl-C.

    Parameters
    ----------
    hyper_heuristic
        The method. By default it is `auto`.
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
    cpu_seconds
        Processor time of this process, which other work on the machine does not use up.
    patience
        How long to go on without a new best, as "5s" or "1000steps".
    on_best
        Called at each new best. It or `progress` may raise `hyflex.Stop` to end the run.
    log
        Whether to keep `Result.log`, or the most rows that it may have. True stands for 100,000.
    workers
        How many cores to search on. Under `steps` alone one is used, so that the seed replays.
    """
    hyper_heuristic = _or_default(hyper_heuristic)
    _check_kinds(domain, hyper_heuristic)
    check_callback("progress", progress)
    check_callback("on_best", on_best)
    if seed is not None:
        seed = check_integer("the seed", seed, 0)
    limits = Limits(None if seconds == math.inf else seconds, steps, target, cpu_seconds, patience)
    workers = check_integer("workers", workers, 1, MOST_WORKERS)
    with ExitStack() as cleanup:
        if hyper_heuristic.parallel and workers > 1 and executor is None:
            executor = cleanup.enter_context(ThreadPoolExecutor(workers))
        team = Team(domain, hyper_heuristic, limits, workers)
        session = cleanup.enter_context(closing(Session(domain, team.limits, seed)))
        session.executor, session.on_progress, session.on_best = executor, progress, on_best
        if rows := rows_wanted(log):
            session.keep_log(rows)
        if start is not None:
            session.start_from(start)
        return team.run(session).result()


def precompile(domain: ProblemDomain, hyper_heuristic: HyperHeuristic | None = None) -> None:
    """Compile all that `solve` would, so that other processes find it in the disk cache."""
    hyper_heuristic = _or_default(hyper_heuristic)
    _check_kinds(domain, hyper_heuristic)
    Run(Session(domain), hyper_heuristic)


def _or_default(hyper_heuristic: HyperHeuristic | None) -> HyperHeuristic:
    if hyper_heuristic is not None:
        return hyper_heuristic
    # The methods are built on this package, so it knows the default one by name only.
    return importlib.import_module("hyperheuristics").Auto()


def _check_kinds(domain: object, hyper_heuristic: object) -> None:
    for value, base in ((domain, ProblemDomain), (hyper_heuristic, HyperHeuristic)):
        if isinstance(value, type) and issubclass(value, base):
            raise InputError(f"pass an object, as in {value.__name__}(...), not the class")
        if not isinstance(value, base):
            raise InputError(f"expected a hyflex.{base.__name__}, not {value!r}")
