"""One run of an experiment, as a worker performs it."""

import functools
import json
import pickle
import traceback
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any

import hyflex
from experiments.executors.messages import ClusterError
from experiments.executors.worker import SILENCE_SECONDS, expect_progress_within
from experiments.planning.problems import solution_bytes
from experiments.record.plain import plain, plain_objectives
from experiments.running.machine import describe_machine, describe_versions
from experiments.running.tracking import Keys, Loads, tracked_loads, tracking

# A run with a time budget hangs once it has taken this many budgets, and this many more seconds.
OVERRUN_FACTOR = 1.25
GRACE_SECONDS = 15.0

_compiled: set[tuple[str, bytes]] = set()
# Why a problem and a method do not compile. Finding that out again would take seconds a run.
_compile_errors: dict[tuple[str, bytes], str] = {}


@dataclass(frozen=True)
class Job:
    """A run. Its solution is wanted only if its cost and number come before `to_beat`."""

    keys: Keys
    method: bytes
    run: int
    seed: int
    limits: dict[str, Any]
    to_beat: tuple[float, int] | None
    grace_seconds: float

    @property
    def pair(self) -> tuple[str, bytes]:
        """What decides whether the run compiles."""
        return self.keys[0], self.method

    @property
    def seconds(self) -> float | None:
        """The limit on wall time, if there is one."""
        return self.limits.get("seconds")


@dataclass
class Outcome:
    """What a run gave: its `columns` for the record and, if it is the best yet, its solution."""

    columns: dict[str, Any]
    machine: tuple[str, str] | None = None
    solution: tuple[str, bytes] | None = None
    warnings: list[str] = field(default_factory=list)
    loads: Loads = (frozenset(), frozenset())

    @classmethod
    def failure(cls, explanation: str) -> "Outcome":
        """Return the outcome of a run that gave no result."""
        return cls({"status": "failed", "error": explanation.encode(errors="replace").decode()})


def perform(domain: hyflex.ProblemDomain, job: Job, executor: Executor | None = None) -> Outcome:
    """Make the run. If it raises, the outcome is a failure with the traceback."""
    pair = job.pair
    try:
        if pair in _compile_errors:
            outcome = Outcome.failure(_compile_errors[pair])
        else:
            outcome = _run(domain, job, executor)
            outcome.loads = tracked_loads(job.keys)
    except ClusterError:
        raise
    except hyflex.CompileError as error:
        _compile_errors[pair] = f"CompileError: {error}"
        outcome = Outcome.failure(_compile_errors[pair])
    except (Exception, SystemExit):
        outcome = Outcome.failure(traceback.format_exc())
    outcome.machine = describe_machine(), describe_versions()
    return outcome


@functools.lru_cache(maxsize=1024)
def unpickle_method(key: str, method: bytes) -> Any:
    """Return a method. `solve` works on a copy, so one object serves all runs under its `key`."""
    return pickle.loads(method)


def _run(domain: hyflex.ProblemDomain, job: Job, executor: Executor | None) -> Outcome:
    expect_progress_within(SILENCE_SECONDS)
    with tracking(job.keys):
        if job.seconds is not None and job.pair not in _compiled:
            # However long compiling takes, it must not be taken for a hung run.
            hyflex.precompile(domain, unpickle_method(job.keys[1], job.method))
            _compiled.add(job.pair)
        result = _search(domain, job, executor)
        expect_progress_within(SILENCE_SECONDS)
        outcome = Outcome(_columns(domain, result))
    if job.to_beat is None or (result.cost, job.run) < job.to_beat:
        _attach_solution(outcome, domain, result.solution)
    return outcome


def _search(domain: hyflex.ProblemDomain, job: Job, executor: Executor | None) -> hyflex.Result:
    if job.seconds is not None:
        expect_progress_within(job.seconds * OVERRUN_FACTOR + job.grace_seconds)
    result = hyflex.solve(
        domain,
        unpickle_method(job.keys[1], job.method),
        seed=job.seed,
        progress=_show_life if job.seconds is None else None,
        executor=executor,
        **job.limits,
    )
    if result.stopped_by == "interrupted":
        raise KeyboardInterrupt  # A run cut short must not pass for a whole one.
    return result


def _show_life(progress: object) -> None:
    expect_progress_within(SILENCE_SECONDS)


def _columns(domain: hyflex.ProblemDomain, result: hyflex.Result) -> dict[str, Any]:
    return {
        "status": "ok",
        "cost": float(result.cost),
        "steps": int(result.steps),
        "seconds": float(result.seconds),
        "cpu_seconds": float(result.cpu_seconds),
        "stopped_by": result.stopped_by,
        "feasible": bool(domain.is_feasible(result.solution)),
        "objectives": json.dumps(plain_objectives(domain.objectives(result.solution))),
        "heuristics": json.dumps(plain(result.heuristics)),
        "learned": json.dumps(plain(result.learned)),
        "trace": json.dumps(result.trace, default=plain, separators=(",", ":")),
    }


def _attach_solution(outcome: Outcome, domain: hyflex.ProblemDomain, solution: object) -> None:
    try:
        outcome.solution = domain.solution_suffix, solution_bytes(domain, solution)
    except Exception as error:  # The run's figures are good all the same.
        outcome.warnings.append(f"a best solution was not kept: {error}")
