"""Telling users how the runs already in a record differ from those that they now ask for."""

import json
import sqlite3
from collections import defaultdict

_PROBLEM_CAUSES = {
    "checksum": "the instance file",
    "code_checksum": "the domain's code",
    "options": "the options",
    "base_seed": "the seed",
    "budget_seconds": "the budget",
    "budget_steps": "the budget",
    "target": "the budget",
}
_METHOD_CAUSES = {
    "method": "the method",
    "parameters": "the parameters",
    "code_checksum": "the code",
}
_NAMES_SHOWN = 3


def describe_changes(connection: sqlite3.Connection) -> list[str]:
    """Return a warning if runs are set aside."""
    query = "SELECT count(*) FROM all_runs WHERE NOT in_config AND status = 'ok'"
    set_aside = connection.execute(query).fetchone()[0]
    if not set_aside:
        return []
    causes = [
        *_causes(connection, "problems", "domain, instance", _PROBLEM_CAUSES),
        *_causes(connection, "methods", "label", _METHOD_CAUSES),
    ]
    return [
        f"{'1 earlier run is' if set_aside == 1 else f'{set_aside:,} earlier runs are'} set aside, "
        f"as {'; '.join(causes) or 'this config asks for others'}. "
        "results.db keeps all runs, and they count again if you change back"
    ]


def describe_mixtures(connection: sqlite3.Connection) -> list[str]:
    """Return warnings on results that were made under unlike conditions."""
    found: defaultdict[str, set[str]] = defaultdict(set)
    query = "SELECT DISTINCT versions FROM results WHERE status = 'ok'"
    for (versions,) in connection.execute(query):
        for name, version in json.loads(versions).items():
            found[f"{name} versions"].add(version)
    # Under a step budget, neither the processor nor the number of workers changes a result.
    timed = connection.execute(
        "SELECT DISTINCT machine, hyper_heuristic, workers FROM results"
        " WHERE status = 'ok' AND budget_seconds IS NOT NULL"
    )
    for machine, label, workers in timed:
        found["processors"].add(json.loads(machine)["processor"])
        found[f"numbers of workers for {label!r}"].add(str(workers))
    return [
        f"these results mix {what}: {', '.join(sorted(values))}"
        for what, values in found.items()
        if len(values) > 1
    ]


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
