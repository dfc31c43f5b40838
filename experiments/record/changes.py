"""Telling users how the runs already in a record differ from those that they now ask for."""

import json
import sqlite3

from experiments.machine import describe_versions

_PROBLEM_CAUSES = {
    "checksum": "the instance file",
    "code_checksum": "the domain's code",
    "options": "the options",
    "base_seed": "the seed",
    "budget_seconds": "the budget",
    "budget_steps": "the budget",
    "target": "the budget",
}
_METHOD_CAUSES = {"method": "the method", "parameters": "the parameters", "code_checksum": "the code"}
_NAMES_SHOWN = 3


def describe_changes(connection: sqlite3.Connection) -> list[str]:
    """Return warnings on runs that are set aside, and on runs made with other software."""
    warnings = []
    query = "SELECT count(*) FROM all_runs WHERE NOT in_config AND status = 'ok'"
    if set_aside := connection.execute(query).fetchone()[0]:
        causes = [
            *_causes(connection, "problems", "domain, instance", _PROBLEM_CAUSES),
            *_causes(connection, "methods", "label", _METHOD_CAUSES),
        ]
        warnings.append(
            f"{set_aside:,} earlier runs are set aside, as "
            + ("; ".join(causes) or "this config does not ask for them")
            + ". They stay in results.db, and count again if you change back"
        )
    current = json.loads(describe_versions())
    query = "SELECT DISTINCT versions FROM results WHERE status = 'ok'"
    others = {
        f"{name} {version}"
        for (versions,) in connection.execute(query)
        for name, version in json.loads(versions).items()
        if current.get(name) != version
    }
    if others:
        warnings.append(f"these results include runs made with {', '.join(sorted(others))}")
    return warnings


def _causes(
    connection: sqlite3.Connection, table: str, key: str, causes: dict[str, str]
) -> list[str]:
    """Say what differs between each current definition and the earlier ones of its name."""
    names: dict[str, dict[str, None]] = {}
    for column, cause in causes.items():
        rows = connection.execute(
            f"SELECT {key} FROM {table} AS new JOIN {table} AS old USING ({key})"
            " WHERE new.position IS NOT NULL AND old.position IS NULL"
            f" AND new.{column} IS NOT old.{column}"
        )
        for row in rows:
            names.setdefault(cause, {})[row[-1]] = None
    return [f"{cause} changed for {_some(list(named))}" for cause, named in names.items()]


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(repr, names[:_NAMES_SHOWN])) + more
