"""Telling users how the runs already in a record differ from those that they now ask for."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable

from experiments.planning.definitions import Method, Problem
from experiments.record.store import Store

_PROBLEM_CAUSES = {
    "checksum": "the instance file",
    "code_checksum": "the domain's code",
    "options": "the options",
    "base_seed": "the seed",
    "budget_seconds": "the budget",
    "budget_steps": "the budget",
    "target": "the budget",
    "budget_cpu_seconds": "the budget",
    "patience": "the budget",
}
_METHOD_CAUSES = {
    "method": "the method",
    "parameters": "the parameters",
    "code_checksum": "the code",
}
_NAMES_SHOWN = 3
# A run is short of processor time below this share of its wall time. In a very short one, a single
# turn of another process would be enough.
_LEAST_SHARE, _SHORTEST_SECONDS = 0.8, 0.05


def describe_changes(store: Store) -> list[str]:
    """Return a warning if runs are set aside."""
    connection = store.connection
    query = "SELECT count(*) FROM all_runs WHERE NOT in_config AND status = 'ok'"
    set_aside = connection.execute(query).fetchone()[0]
    if not set_aside:
        return []
    causes = [
        *describe_edits(store),
        *_causes(connection, "problems", "domain, instance", _PROBLEM_CAUSES),
        *_causes(connection, "methods", "label", _METHOD_CAUSES),
    ]
    return [
        f"{'1 earlier run is' if set_aside == 1 else f'{set_aside:,} earlier runs are'} set aside, "
        f"as {'; '.join(causes) or 'this config asks for others'}. "
        "results.db keeps all runs, and they count again if you change back"
    ]


def describe_edits(store: Store) -> list[str]:
    """Say which files of which domains and methods have changed since their earlier runs."""
    owners: defaultdict[tuple[str, str], dict[str, None]] = defaultdict(dict)
    for definition, row in store.rows.items():
        if row.changed:
            is_code = any(name.endswith((".py", "that it reads")) for name in row.changed)
            if isinstance(definition, Problem):
                cause, name = "the domain's code" if is_code else "the data", definition.domain
            else:
                assert isinstance(definition, Method)
                cause, name = "the code" if is_code else "a file", definition.label
            owners[cause, _some(row.changed, str)][name] = None
    return [
        f"{cause} changed for {_some(list(names))} ({files})"
        for (cause, files), names in owners.items()
    ]


def describe_starvation(connection: sqlite3.Connection) -> list[str]:
    """Return a warning if runs that are judged by the clock did not have a core to themselves."""
    rows = connection.execute(
        "SELECT hyper_heuristic, count(*), sum(cpu_seconds), sum(seconds) FROM results"
        " WHERE status = 'ok' AND workers = 1 AND seconds >= ? AND cpu_seconds < ? * seconds"
        " AND (budget_seconds IS NOT NULL OR patience NOT LIKE '%steps'"
        "  OR (budget_steps IS NULL AND stopped_by IN ('target', 'lower_bound')))"
        " GROUP BY method_position",
        (_SHORTEST_SECONDS, _LEAST_SHARE),
    ).fetchall()
    if not rows:
        return []
    labels, runs, processor, wall = zip(*rows, strict=True)
    return [
        f"{sum(runs):,} of the timed runs, of {_some(list(labels))}, got only "
        f"{sum(processor) / sum(wall):.0%} as much processor time as wall time. The machine was "
        "busy or they waited: use fewer workers, or a budget of cpu_seconds or steps"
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
        " WHERE status = 'ok' AND coalesce(budget_seconds, budget_cpu_seconds) IS NOT NULL"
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
            # Where the sources are known, `describe_edits` says more.
            + (" AND old.sources IS NULL" if column == "code_checksum" else "")
        )
        for row in rows:
            names.setdefault(cause, {})[row[-1]] = None
    return [f"{cause} changed for {_some(list(named))}" for cause, named in names.items()]


def _some(names: list[str], show: Callable[[str], str] = repr) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(map(show, names[:_NAMES_SHOWN])) + more
