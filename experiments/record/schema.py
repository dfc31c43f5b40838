"""The format of results.db, and how to open one for reading."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from experiments.record.disks import connect
from hyflex.errors import InputError

FILE_NAME = "results.db"
FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"HyFx")

# A problem or method has a row for each version of its settings and sources. Only
# those of the latest config have a position; the runs of the others are kept, but set aside.
_FORMAT_1 = f"""
PRAGMA application_id = {APPLICATION_ID};

CREATE TABLE experiment (
    name TEXT NOT NULL,
    config TEXT NOT NULL,
    runs INTEGER NOT NULL
);

CREATE TABLE problems (
    id INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,
    position INTEGER,
    domain TEXT NOT NULL,
    instance TEXT NOT NULL,
    name TEXT NOT NULL,
    source TEXT NOT NULL,
    base_dir TEXT NOT NULL,
    options TEXT NOT NULL,
    checksum TEXT NOT NULL,
    code_checksum TEXT NOT NULL,
    base_seed TEXT NOT NULL,
    budget_seconds REAL,
    budget_steps INTEGER,
    target NUMERIC,
    lower_bound NUMERIC
);

CREATE TABLE methods (
    id INTEGER PRIMARY KEY,
    fingerprint TEXT NOT NULL UNIQUE,
    position INTEGER,
    label TEXT NOT NULL,
    method TEXT NOT NULL,
    parameters TEXT NOT NULL,
    code_checksum TEXT NOT NULL
);

CREATE TABLE machines (
    id INTEGER PRIMARY KEY,
    machine TEXT NOT NULL,
    versions TEXT NOT NULL,
    UNIQUE (machine, versions)
);

CREATE TABLE runs (
    problem_id INTEGER NOT NULL REFERENCES problems,
    method_id INTEGER NOT NULL REFERENCES methods,
    run INTEGER NOT NULL,
    seed INTEGER NOT NULL,
    status TEXT NOT NULL,
    cost NUMERIC,
    steps INTEGER,
    seconds REAL,
    cpu_seconds REAL,
    stopped_by TEXT,
    feasible INTEGER,
    workers INTEGER NOT NULL,
    machine_id INTEGER REFERENCES machines,
    finished_at TEXT NOT NULL,
    error TEXT,
    objectives TEXT,
    heuristics TEXT,
    learned TEXT,
    trace TEXT,
    PRIMARY KEY (problem_id, method_id, run)
);

CREATE TABLE solutions (
    problem_id INTEGER NOT NULL REFERENCES problems,
    method_id INTEGER NOT NULL REFERENCES methods,
    run INTEGER NOT NULL,
    cost NUMERIC NOT NULL,
    suffix TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (problem_id, method_id)
);

CREATE TABLE exported_files (path TEXT PRIMARY KEY);

"""

# The columns that format 2 adds. `definition` is a hash of the settings, and `sources` is JSON on
# the code and the files that the runs loaded. A row from format 1 gets both when it is resumed.
_ADDED = {
    "problems": {
        **{"definition": "TEXT", "sources": "TEXT", "budget_cpu_seconds": "REAL"},
        **{"patience": "TEXT", "pickled": "BLOB", "only": "TEXT"},
    },
    "methods": {"definition": "TEXT", "sources": "TEXT", "defaults": "TEXT"},
    "experiment": {"scale": "REAL", "published": "TEXT", "departures": "TEXT"},
}
# `only` is JSON: the labels of the methods that a problem takes, or NULL for all.
IS_PLANNED = """problems.position IS NOT NULL AND methods.position IS NOT NULL
        AND (only IS NULL OR label IN (SELECT value FROM json_each(only)))"""
_VIEWS = f"""
CREATE VIEW all_runs AS
SELECT
    domain, instance, label AS hyper_heuristic, name, options, method, parameters, checksum,
    budget_seconds, budget_steps, target, lower_bound, budget_cpu_seconds, patience,
    machine, versions, runs.*,
    problems.position AS problem_position, methods.position AS method_position,
    {IS_PLANNED}
        AND run <= (SELECT runs FROM experiment) AS in_config
FROM runs
JOIN problems ON problems.id = problem_id
JOIN methods ON methods.id = method_id
LEFT JOIN machines ON machines.id = machine_id;

CREATE VIEW results AS SELECT * FROM all_runs WHERE in_config;
"""
FROM_FORMAT_1 = "\n".join(
    [
        *(
            f"ALTER TABLE {table} ADD COLUMN {name} {kind};"
            for table, columns in _ADDED.items()
            for name, kind in columns.items()
        ),
        *(
            f"CREATE INDEX {table}_by_definition ON {table} (definition);"
            for table in ("problems", "methods")
        ),
        "DROP VIEW IF EXISTS results; DROP VIEW IF EXISTS all_runs;",
        _VIEWS,
        f"PRAGMA user_version = {FORMAT_VERSION};",
    ]
)
SCHEMA = _FORMAT_1 + FROM_FORMAT_1

RESULT_COLUMNS = (
    *("domain", "instance", "hyper_heuristic", "run", "seed", "cost", "steps", "seconds", "status"),
    *("stopped_by", "feasible", "cpu_seconds", "objectives", "budget_seconds", "budget_steps"),
    *("target", "lower_bound", "name", "options", "checksum", "method", "parameters", "workers"),
    *("machine", "versions", "finished_at", "error", "budget_cpu_seconds", "patience"),
)
CONFIG_ORDER = "ORDER BY problem_position, method_position, run"


def is_blank(connection: sqlite3.Connection) -> bool:
    """Tell whether the database has no tables, as when its creation was cut short."""
    return connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0


def check_format(connection: sqlite3.Connection, path: Path) -> int:
    """Return the format's version, or refuse what another program or a later hyflex wrote."""
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError(f"{path} is not a record of a hyflex experiment")
    version = connection.execute("PRAGMA user_version").fetchone()[0]
    if not 1 <= version <= FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, and this hyflex reads up to format {FORMAT_VERSION}: "
            "upgrade hyflex"
        )
    return version


def database_path(folder: str | Path) -> Path:
    """Return the results.db that `folder` holds, or is."""
    path = Path(folder).expanduser()
    if path.is_file():
        return path
    if not (path / FILE_NAME).is_file():
        raise InputError(f"{path} holds no {FILE_NAME}: give the output folder of `hyflex run`")
    return path / FILE_NAME


@contextmanager
def reading(folder: str | Path) -> Iterator[sqlite3.Connection]:
    """Open a folder's record read-only. This is safe while the experiment runs."""
    path = database_path(folder)
    try:
        with closing(connect(path, read_only=True)) as connection:
            if check_format(connection, path) == 1:
                _show_as_current(connection)
            yield connection
    except sqlite3.Error as error:
        raise InputError(f"cannot read {path}: {error}") from error


def _show_as_current(connection: sqlite3.Connection) -> None:
    """Lay views over a record of format 1, so that reading it changes nothing on disk."""
    connection.execute("PRAGMA temp_store = MEMORY")
    for table, columns in _ADDED.items():
        empty = ", ".join(f"NULL AS {name}" for name in columns)
        connection.execute(f"CREATE TEMP VIEW {table} AS SELECT *, {empty} FROM main.{table}")
    connection.executescript(_VIEWS.replace("CREATE VIEW", "CREATE TEMP VIEW"))
