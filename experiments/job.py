"""One run of an experiment, as a worker performs it."""

import functools
import json
import pickle
import tempfile
import traceback
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import hyflex
from experiments.executors.worker import expect_progress_within
from experiments.machine import describe_machine, describe_versions
from experiments.plain import plain, plain_cost
from hyflex.files import limits

# A run with a time budget hangs once it has taken this many budgets, and this many more seconds.
OVERRUN_FACTOR = 1.25
GRACE_SECONDS = 15.0
# Any other work hangs once it has shown no sign of life for this long.
SILENCE_SECONDS = 600.0

_compiled: set[tuple[str, bytes]] = set()


@dataclass(frozen=True)
class Job:
    """A run. Its solution is wanted only if its cost and number come before `to_beat`."""

    problem: str
    method: bytes
    run: int
    seed: int
    seconds: float | None
    steps: int | None
    target: float | None
    to_beat: tuple[float, int] | None
    grace_seconds: float


@dataclass
class Outcome:
    """What a run gave: its `columns` for the record and, if it is the best yet, its solution."""

    columns: dict[str, Any]
    machine: tuple[str, str] | None = None
    solution: tuple[str, bytes] | None = None
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def failure(cls, explanation: str) -> "Outcome":
        """Return the outcome of a run that gave no result."""
        return cls({"status": "failed", "error": explanation.encode(errors="replace").decode()})


def compile_pair(domain: hyflex.ProblemDomain, problem: str, method: bytes) -> None:
    """Compile a domain and a method, or load them from the disk cache, once in each process."""
    expect_progress_within(SILENCE_SECONDS)
    if (problem, method) not in _compiled:
        hyflex.precompile(domain, _unpickle(method))
        _compiled.add((problem, method))


def perform(domain: hyflex.ProblemDomain, job: Job, executor: Executor | None = None) -> Outcome:
    """Make the run. If it raises, the outcome is a failure with the traceback."""
    try:
        compile_pair(domain, job.problem, job.method)
        result = _search(domain, job, executor)
        expect_progress_within(SILENCE_SECONDS)
        outcome = Outcome(_columns(domain, result))
        if job.to_beat is None or (result.cost, job.run) < job.to_beat:
            _attach_solution(outcome, domain, result.solution)
    except (Exception, SystemExit):
        outcome = Outcome.failure(traceback.format_exc())
    outcome.machine = describe_machine(), describe_versions()
    return outcome


def solution_bytes(domain: hyflex.ProblemDomain, solution: object) -> bytes:
    """Return the content of the solution's file."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, f"solution{domain.solution_suffix}")
        domain.write_solution(solution, path)
        limits.check_size("its file", "bytes", path.stat().st_size, limits.FILE_BYTES)
        return path.read_bytes()


@functools.lru_cache(maxsize=1024)
def _unpickle(method: bytes) -> Any:
    return pickle.loads(method)


def _search(domain: hyflex.ProblemDomain, job: Job, executor: Executor | None) -> hyflex.Result:
    if job.seconds is not None:
        expect_progress_within(job.seconds * OVERRUN_FACTOR + job.grace_seconds)
    result = hyflex.solve(
        domain,
        _unpickle(job.method),
        seconds=job.seconds,
        steps=job.steps,
        target=job.target,
        seed=job.seed,
        progress=_show_life if job.seconds is None else None,
        executor=executor,
    )
    if result.stopped_by == "interrupted":
        raise KeyboardInterrupt  # A run cut short must not pass for a whole one.
    return result


def _show_life(progress: object) -> None:
    expect_progress_within(SILENCE_SECONDS)


def _columns(domain: hyflex.ProblemDomain, result: hyflex.Result) -> dict[str, Any]:
    objectives = domain.objectives(result.solution)
    return {
        "status": "ok",
        "cost": float(result.cost),
        "steps": int(result.steps),
        "seconds": float(result.seconds),
        "cpu_seconds": float(result.cpu_seconds),
        "stopped_by": result.stopped_by,
        "feasible": bool(domain.is_feasible(result.solution)),
        "objectives": json.dumps({str(name): plain_cost(objectives[name]) for name in objectives}),
        "heuristics": json.dumps(plain(result.heuristics)),
        "learned": json.dumps(plain(result.learned)),
        "trace": json.dumps(result.trace, default=plain, separators=(",", ":")),
    }


def _attach_solution(outcome: Outcome, domain: hyflex.ProblemDomain, solution: object) -> None:
    try:
        outcome.solution = domain.solution_suffix, solution_bytes(domain, solution)
    except Exception as error:  # The run's figures are good all the same.
        outcome.warnings.append(f"a best solution was not kept: {error}")
