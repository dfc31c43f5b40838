"""Which of a plan's runs a record already holds."""

import sqlite3
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from experiments.provenance import sources

if TYPE_CHECKING:
    from experiments.planning.definitions import Definition, Method, Problem
    from experiments.planning.plan import Plan


class Row(NamedTuple):
    """A definition's row and its sources. `changed` says why an earlier row no longer counts."""

    id: int | None
    sources: sources.Sources
    changed: list[str]


class Holdings:
    """Finds the rows of a plan's problems and methods. It only reads, and needs no record."""

    def __init__(self, connection: sqlite3.Connection | None, plan: "Plan") -> None:
        self._connection = connection
        self.plan = plan
        self.rows: dict[Definition, Row] = {}
        self._good_runs = {"problems": Counter[int](), "methods": Counter[int]()}
        query = "SELECT problem_id, method_id, count(*) FROM runs WHERE status = 'ok' GROUP BY 1, 2"
        for problem_id, method_id, count in self._select(query, ()):
            self._good_runs["problems"][problem_id] += count
            self._good_runs["methods"][method_id] += count
        for problem in plan.problems:
            self.look_up("problems", problem)
        for method in plan.methods:
            self.look_up("methods", method)

    def look_up(self, table: str, definition: "Definition") -> None:
        """Find the row with the most runs among those whose sources are still the same."""
        query = (
            f"SELECT id, sources FROM {table}"
            " WHERE definition = ? OR (definition IS NULL AND fingerprint = ?)"
        )
        good = self._good_runs[table]
        keys = definition.fingerprint, definition.format_1_fingerprint
        found = Row(None, definition.sources, [])
        set_aside: dict[int, list[str]] = {}
        for number, text in sorted(self._select(query, keys), key=lambda row: -good[row[0]]):
            recorded = sources.decode(text or "{}")
            if changed := sources.changes(recorded, definition.sources, self.plan.base_dir):
                set_aside |= {number: changed} if good[number] else {}
            elif found.id is None:
                outputs = {name: each for name, each in recorded.items() if each.digest is None}
                found = Row(number, recorded | definition.sources | outputs, [])
        self.rows[definition] = found._replace(
            changed=set_aside[max(set_aside)] if set_aside else []
        )

    def missing_runs(
        self, problem: "Problem", methods: Iterable["Method"], runs: range
    ) -> list[tuple["Method", list[int]]]:
        """Return each method with the numbers of its runs that are lacking, or have failed."""
        query = "SELECT method_id, run FROM runs WHERE problem_id = ? AND status = 'ok'"
        good = set(self._select(query, (self.rows[problem].id,)))
        return [
            (method, [run for run in runs if (self.rows[method].id, run) not in good])
            for method in methods
            if problem.takes(method)
        ]

    def _select(self, query: str, values: tuple[object, ...]) -> list[sqlite3.Row]:
        return self._connection.execute(query, values).fetchall() if self._connection else []
