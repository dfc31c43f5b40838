"""Writing to an experiment's record."""

import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import filelock

from experiments.record import schema
from hyflex.errors import InputError

if TYPE_CHECKING:
    from experiments.planning.plan import Method, Plan, Problem
    from experiments.running.job import Outcome

LOCK_NAME = ".lock"
# Every commit survives the death of this process. Surviving a power cut takes a wait for the
# disk, which would outlast a short run, so at most one commit a second makes that wait.
_SYNC_SECONDS = 1.0


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold an output folder against other processes. The lock ends with this process."""
    lock = filelock.FileLock(folder / LOCK_NAME, blocking=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except filelock.Timeout:
        raise InputError(
            f"{folder} is in use by another hyflex process: let it end, or choose another folder"
        ) from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be the output folder ({error.strerror})") from None
    try:
        yield
    finally:
        lock.release()


@contextmanager
def writing(folder: Path) -> Iterator[sqlite3.Connection]:
    """Open the record in a locked folder, making it if there is none."""
    path = folder / schema.FILE_NAME
    try:
        with ExitStack() as stack:
            connection = stack.enter_context(closing(sqlite3.connect(path, timeout=30)))
            if schema.is_blank(connection):
                connection.executescript(f"BEGIN; {schema.SCHEMA} COMMIT;")
            schema.check_format(connection, path)
            connection.execute("PRAGMA journal_mode = WAL")
            stack.callback(_make_one_file, connection)
            yield connection
    except sqlite3.Error as error:
        raise InputError(
            f"{path}: cannot be written ({error}); the runs that it holds are kept"
        ) from error


def _make_one_file(connection: sqlite3.Connection) -> None:
    """Fold the write-ahead log in, so that the record can be copied, or read on a read-only disk.

    While a reader has it open, or the disk is full, the log stays and is read with it.
    """
    with suppress(sqlite3.OperationalError):
        connection.rollback()
        connection.execute("PRAGMA busy_timeout = 0")
        connection.execute("PRAGMA journal_mode = DELETE")


def missing_runs(
    connection: sqlite3.Connection | None, problem: "Problem", methods: list["Method"], runs: int
) -> list[tuple["Method", list[int]]]:
    """Return each method with the numbers of its runs that the record lacks, or has as failed."""
    query = (
        "SELECT methods.fingerprint, run FROM problems JOIN runs ON problem_id = problems.id"
        " JOIN methods ON method_id = methods.id WHERE problems.fingerprint = ? AND status = 'ok'"
    )
    good = set(connection.execute(query, (problem.fingerprint,))) if connection else set()
    return [
        (method, [run for run in range(1, runs + 1) if (method.fingerprint, run) not in good])
        for method in methods
    ]


class Store:
    """The record, turned to a plan: the plan's runs are its results, and others are set aside."""

    def __init__(self, connection: sqlite3.Connection, plan: "Plan") -> None:
        self.connection = connection
        self._ids: dict[str, int] = {}
        self._machine_ids: dict[tuple[str, str], int] = {}
        self._synced_at = 0.0
        with connection:
            self._adopt(plan)

    def best(self, problem: "Problem", method: "Method") -> tuple[float, int] | None:
        """Return the cost and the run number of the solution that is kept, if any."""
        return self.connection.execute(
            "SELECT cost, run FROM solutions WHERE problem_id = ? AND method_id = ?",
            (self._ids[problem.fingerprint], self._ids[method.fingerprint]),
        ).fetchone()

    def add(
        self, problem: "Problem", method: "Method", run: dict[str, int], outcome: "Outcome"
    ) -> None:
        """Commit a run, given by its `run`, `seed` and `workers`, together with its solution."""
        cell = {
            "problem_id": self._ids[problem.fingerprint],
            "method_id": self._ids[method.fingerprint],
        }
        context = {
            "machine_id": self._machine_id(outcome.machine) if outcome.machine else None,
            "finished_at": datetime.now(UTC).isoformat(timespec="seconds"),
        }
        self._choose_durability()
        with self.connection:
            self._replace("runs", cell | run | context | outcome.columns)
            if outcome.solution is not None:
                best, cost = self.best(problem, method), outcome.columns["cost"]
                if best is None or (cost, run["run"]) < best:
                    suffix, content = outcome.solution
                    kept = {"run": run["run"], "cost": cost, "suffix": suffix, "content": content}
                    self._replace("solutions", cell | kept)

    def _adopt(self, plan: "Plan") -> None:
        self.connection.execute("DELETE FROM experiment")
        self.connection.execute("UPDATE problems SET position = NULL")
        self.connection.execute("UPDATE methods SET position = NULL")
        config = plan.config
        self._replace(
            "experiment", {"name": plan.name, "config": plan.document.text, "runs": config.runs}
        )
        for position, problem in enumerate(plan.problems):
            self._define("problems", problem.fingerprint, position, _problem_columns(problem, plan))
        for position, method in enumerate(plan.methods):
            self._define("methods", method.fingerprint, position, _method_columns(method))

    def _define(self, table: str, fingerprint: str, position: int, columns: dict[str, Any]) -> None:
        query = f"SELECT id FROM {table} WHERE fingerprint = ?"
        (known,) = self.connection.execute(query, (fingerprint,)).fetchone() or (None,)
        identity = {"id": known, "fingerprint": fingerprint, "position": position}
        self._ids[fingerprint] = self._replace(table, identity | columns)

    def _replace(self, table: str, columns: dict[str, Any]) -> Any:
        marks = ", ".join("?" * len(columns))
        query = f"INSERT OR REPLACE INTO {table} ({', '.join(columns)}) VALUES ({marks})"
        return self.connection.execute(query, list(columns.values())).lastrowid

    def _machine_id(self, machine: tuple[str, str]) -> int:
        if machine not in self._machine_ids:
            with self.connection:
                self.connection.execute(
                    "INSERT OR IGNORE INTO machines (machine, versions) VALUES (?, ?)", machine
                )
            query = "SELECT id FROM machines WHERE machine = ? AND versions = ?"
            (self._machine_ids[machine],) = self.connection.execute(query, machine).fetchone()
        return self._machine_ids[machine]

    def _choose_durability(self) -> None:
        is_due = time.monotonic() - self._synced_at >= _SYNC_SECONDS
        self.connection.execute(f"PRAGMA synchronous = {'FULL' if is_due else 'NORMAL'}")
        if is_due:
            self._synced_at = time.monotonic()


def _problem_columns(problem: "Problem", plan: "Plan") -> dict[str, Any]:
    return {
        "domain": problem.domain,
        "instance": problem.instance,
        "name": problem.name,
        "source": problem.source,
        "base_dir": str(plan.base_dir),
        "options": json.dumps(problem.options),
        "checksum": problem.checksum,
        "code_checksum": problem.code_checksum,
        "base_seed": str(plan.config.seed),
        "budget_seconds": problem.budget.seconds,
        "budget_steps": problem.budget.steps,
        "target": problem.budget.target,
        "lower_bound": problem.lower_bound,
    }


def _method_columns(method: "Method") -> dict[str, Any]:
    return {
        "label": method.label,
        "method": method.method,
        "parameters": json.dumps(method.parameters),
        "code_checksum": method.code_checksum,
    }
