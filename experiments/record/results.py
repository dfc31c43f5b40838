"""Read an experiment's record.

Every function takes the output folder and gives the runs of the config that last ran there, in
that config's order. `domain`, `instance` and `hyper_heuristic` name a cell of the experiment, and
as arguments they narrow what is read.
"""

import json
import pickle
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from experiments.record.schema import CONFIG_ORDER, IS_PLANNED, RESULT_COLUMNS, reading
from hyflex.errors import InputError

if TYPE_CHECKING:
    from hyflex import ProblemDomain

_KEYS = ["domain", "instance", "hyper_heuristic", "run"]
_MAY_BE_EMPTY = [
    *("cost", "steps", "seconds", "cpu_seconds"),
    *("budget_seconds", "budget_steps", "budget_cpu_seconds", "target", "lower_bound"),
]


class BestSolution(NamedTuple):
    """A kept solution, with the run that found it and a domain that can evaluate or draw it."""

    hyper_heuristic: str
    run: int
    cost: float
    solution: Any
    domain: "ProblemDomain"


class Summary(NamedTuple):
    """An experiment's name, the text of its config, and how many runs that asks for in all.

    `scale` is the factor on the config's budgets. `published` and `departures` are its keys.
    """

    name: str
    config: str
    planned_runs: int
    scale: float
    published: list[str]
    departures: list[str]


def load_results(folder: str | Path, *, set_aside: bool = False) -> pd.DataFrame:
    """Return a row per run, with the columns of results.csv, `machine` and `versions`.

    Parameters
    ----------
    folder
        The output folder of an experiment, which may still be running.
    set_aside
        Also give the runs of earlier configs in this folder. The extra column `in_config` is
        false for them, and `problem_id` and `method_id` tell their definitions apart.
    """
    columns = [*RESULT_COLUMNS, *(["in_config", "problem_id", "method_id"] if set_aside else [])]
    view = "all_runs" if set_aside else "results"
    with reading(folder) as connection:
        rows = connection.execute(f"SELECT {', '.join(columns)} FROM {view} {CONFIG_ORDER}")
        table = pd.DataFrame(rows.fetchall(), columns=columns)
    table[_MAY_BE_EMPTY] = table[_MAY_BE_EMPTY].apply(pd.to_numeric)
    for flag in {"feasible", "in_config"}.intersection(columns):
        table[flag] = table[flag] == 1
    return table


def load_traces(
    folder: str | Path, domain: str | None = None, instance: str | None = None
) -> pd.DataFrame:
    """Return a row per point of each run's best-cost trace: `seconds`, `steps` and `cost`."""
    details = _details(folder, "trace", domain, instance)
    rows = [(*keys, *point) for keys, trace in details for point in trace]
    return pd.DataFrame(rows, columns=[*_KEYS, "seconds", "steps", "cost"])


def load_heuristic_counts(
    folder: str | Path, domain: str | None = None, instance: str | None = None
) -> pd.DataFrame:
    """Return a row per run and heuristic: its `calls`, `improvements` and `new_bests`."""
    details = _details(folder, "heuristics", domain, instance)
    rows = [(*keys, *counts) for keys, heuristics in details for counts in heuristics]
    columns = [*_KEYS, "heuristic", "type", "calls", "improvements", "new_bests"]
    return pd.DataFrame(rows, columns=columns)


def load_learned(
    folder: str | Path, domain: str | None = None, instance: str | None = None
) -> pd.DataFrame:
    """Return a row per run and thing learned: its `name`, and its `value` with arrays as lists."""
    details = _details(folder, "learned", domain, instance)
    rows = [(*keys, *item) for keys, learned in details for item in learned.items()]
    return pd.DataFrame(rows, columns=[*_KEYS, "name", "value"])


def load_best_solution(
    folder: str | Path, domain: str, instance: str, hyper_heuristic: str | None = None
) -> BestSolution:
    """Return an instance's best solution, by one method or by any.

    This loads the instance again, and with it the user's code if the domain is their own.

    Raises
    ------
    InputError
        If no solution was kept, or the instance's files are gone or have changed.
    """
    from experiments.planning.problems import reload_domain

    with reading(folder) as connection:
        row = connection.execute(
            "SELECT solutions.rowid, label, run, cost, suffix, pickled,"
            " source, base_dir, options, checksum"
            " FROM solutions JOIN problems ON problems.id = problem_id"
            " JOIN methods ON methods.id = method_id"
            f" WHERE {IS_PLANNED}"
            " AND domain = ? AND instance = ? AND label = coalesce(?, label)"
            " ORDER BY cost, methods.position",
            (domain, instance, hyper_heuristic),
        ).fetchone()
        if row is None:
            raise InputError(f"{folder} holds no solution of the {domain} instance {instance!r}")
        row_id, label, run, cost, suffix, pickled, source, base_dir, options, checksum = row
        query = "SELECT content FROM solutions WHERE rowid = ?"
        (content,) = connection.execute(query, (row_id,)).fetchone()
    if pickled is None:
        loaded = reload_domain(domain, source, Path(base_dir), json.loads(options), checksum)
    else:
        loaded = pickle.loads(pickled)
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "solution").with_suffix(suffix)
        path.write_bytes(content)
        return BestSolution(label, run, cost, loaded.read_solution(path), loaded)


def load_defaults(folder: str | Path) -> dict[str, dict[str, Any] | None]:
    """Return by label the parameters that each method was not given. Format 1 does not say."""
    with reading(folder) as connection:
        rows = connection.execute("SELECT label, defaults FROM methods WHERE position IS NOT NULL")
        return {label: json.loads(text or "null") for label, text in rows}


def load_summary(folder: str | Path) -> Summary:
    """Return what the experiment set out to do."""
    with reading(folder) as connection:
        name, config, planned_runs, scale, published, departures = connection.execute(
            "SELECT name, config,"
            f" runs * (SELECT count(*) FROM problems, methods WHERE {IS_PLANNED}),"
            " scale, published, departures FROM experiment"
        ).fetchone()
    lists = (json.loads(text or "[]") for text in (published, departures))
    return Summary(name, config, planned_runs, scale or 1.0, *lists)


def _details(
    folder: str | Path, column: str, domain: str | None, instance: str | None
) -> Iterator[tuple[list[Any], Any]]:
    """Yield the keys and the decoded `column` of each good run."""
    with reading(folder) as connection:
        rows = connection.execute(
            f"SELECT {', '.join(_KEYS)}, {column} FROM results WHERE status = 'ok'"
            " AND problem_id IN (SELECT id FROM problems"
            "  WHERE domain = coalesce(?, domain) AND instance = coalesce(?, instance))"
            f" {CONFIG_ORDER}",
            (domain, instance),
        )
        for *keys, text in rows:
            yield keys, json.loads(text)
