"""Writing to an experiment's record."""

import json
import sqlite3
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from experiments.provenance import sources
from experiments.provenance.loads import Load
from experiments.record import disks, schema
from experiments.record.holdings import Holdings
from hyflex.errors import InputError

if TYPE_CHECKING:
    from experiments.planning.definitions import Definition, Method, Problem
    from experiments.planning.plan import Plan
    from experiments.running.job import Outcome

# Every commit survives the death of this process. Surviving a power cut takes a wait for the
# disk, which would outlast a short run, so at most one commit a second makes that wait.
_SYNC_SECONDS = 1.0
_LARGEST_DOMAIN_BYTES = 64 * 2**20


@contextmanager
def writing(folder: Path) -> Iterator[sqlite3.Connection]:
    """Open the record in a locked folder, making it if there is none."""
    path = folder / schema.FILE_NAME
    try:
        with ExitStack() as stack:
            connection = stack.enter_context(closing(disks.connect(path)))
            if schema.is_blank(connection):
                connection.executescript(f"BEGIN; {schema.SCHEMA} COMMIT;")
            if schema.check_format(connection, path) == 1:
                connection.executescript(f"BEGIN; {schema.FROM_FORMAT_1} COMMIT;")
            connection.execute(f"PRAGMA journal_mode = {disks.journal_mode(folder)}")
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


class Store(Holdings):
    """The record, turned to a plan: the plan's runs are its results, and others are set aside."""

    def __init__(self, connection: sqlite3.Connection, plan: "Plan") -> None:
        super().__init__(connection, plan)
        self.connection = connection
        self._machine_ids: dict[tuple[str, str], int] = {}
        self._loads_checked: dict[Definition, frozenset[Load]] = {}
        self._synced_at = 0.0
        with connection:
            self._adopt(plan)

    def add_method(self, method: "Method") -> None:
        """Take in a method that has been added to the plan."""
        self.look_up("methods", method)
        with self.connection:
            self._define(
                "methods", method, self.plan.methods.index(method), _method_columns(method)
            )

    def add_sources(self, problem: "Problem", method: "Method", outcome: "Outcome") -> list[str]:
        """Keep what a run has loaded, and return the files that differ from earlier runs' ones."""
        by_domain, by_method = outcome.loads
        by_domain = frozenset(load for load in by_domain if load.path not in problem.files)
        return [
            *self._add_sources("problems", problem, by_domain),
            *self._add_sources("methods", method, by_method),
        ]

    def best(self, problem: "Problem", method: "Method") -> tuple[float, int] | None:
        """Return the cost and the run number of the solution that is kept, if any."""
        return self.connection.execute(
            "SELECT cost, run FROM solutions WHERE problem_id = ? AND method_id = ?",
            (self.rows[problem].id, self.rows[method].id),
        ).fetchone()

    def result(
        self, problem: "Problem", method: "Method", run: int
    ) -> tuple[float, str, int, float] | None:
        """Return a run's cost, `stopped_by`, steps and seconds, unless it has failed."""
        return self.connection.execute(
            "SELECT cost, stopped_by, steps, seconds FROM runs"
            " WHERE problem_id = ? AND method_id = ? AND run = ? AND status = 'ok'",
            (self.rows[problem].id, self.rows[method].id, run),
        ).fetchone()

    def add(
        self, problem: "Problem", method: "Method", run: dict[str, int], outcome: "Outcome"
    ) -> None:
        """Commit a run, given by its `run`, `seed` and `workers`, together with its solution."""
        cell = {
            "problem_id": self.rows[problem].id,
            "method_id": self.rows[method].id,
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
        self._replace("experiment", _experiment_columns(plan))
        for position, problem in enumerate(plan.problems):
            self._define("problems", problem, position, _problem_columns(problem, plan))
        for position, method in enumerate(plan.methods):
            self._define("methods", method, position, _method_columns(method))

    def _define(
        self, table: str, definition: "Definition", position: int, columns: dict[str, Any]
    ) -> None:
        row = self.rows[definition]
        identity = {
            **{"id": row.id, "fingerprint": uuid.uuid4().hex, "position": position},
            **{"definition": definition.fingerprint, "sources": sources.encode(row.sources)},
        }
        self.rows[definition] = row._replace(id=self._replace(table, identity | columns))

    def _add_sources(
        self, table: str, definition: "Definition", loads: frozenset[Load]
    ) -> list[str]:
        if loads == self._loads_checked.get(definition):
            return []
        row, base_dir, differing = self.rows[definition], self.plan.base_dir, []
        for name, source in sources.of_loads(loads, base_dir).items():
            known = row.sources.get(name)
            # A file that only a worker's machine has could never be checked again.
            is_here = source.release or (base_dir / str(source.path)).exists()
            if source.digest is None or (known is None and is_here):
                row.sources[name] = source
            elif known and not known.release and known.digest not in (source.digest, None):
                differing.append(str(source.path))
                row.sources[name] = known._replace(path=source.path) if is_here else known
        with self.connection:
            query = f"UPDATE {table} SET sources = ? WHERE id = ?"
            self.connection.execute(query, (sources.encode(row.sources), row.id))
        if not differing:
            self._loads_checked[definition] = loads
        return differing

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


def _experiment_columns(plan: "Plan") -> dict[str, Any]:
    return {
        "name": plan.name,
        "config": plan.origin.text,
        "runs": plan.config.runs,
        "scale": plan.scale,
        "published": json.dumps(plan.config.published),
        "departures": json.dumps(plan.config.departures),
    }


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
        "budget_cpu_seconds": problem.budget.cpu_seconds,
        "patience": problem.budget.patience,
        "only": problem.only and json.dumps(problem.only),
        "pickled": _kept_domain(plan, problem) if problem.is_anonymous else None,
    }


def _kept_domain(plan: "Plan", problem: "Problem") -> bytes | None:
    """Return a domain that could not be loaded again by its name, for reading its solutions."""
    data = plan.parcel(problem).data
    return data if len(data) <= _LARGEST_DOMAIN_BYTES else None


def _method_columns(method: "Method") -> dict[str, Any]:
    return {
        "label": method.label,
        "method": method.method,
        "parameters": json.dumps(method.parameters),
        "code_checksum": method.code_checksum,
        "defaults": json.dumps(method.defaults),
    }
