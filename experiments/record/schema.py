"""The format of results.db, and how to open one for reading."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from hyflex.errors import InputError

FILE_NAME = "results.db"
FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"HyFx")

# A problem or method is known by its fingerprint, a hash of all that can change a result. Only
# those of the latest config have a position; the runs of the others are kept, but set aside.
SCHEMA = f"""
PRAGMA application_id = {APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};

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

CREATE VIEW all_runs AS
SELECT
    domain, instance, label AS hyper_heuristic, name, options, method, parameters, checksum,
    budget_seconds, budget_steps, target, lower_bound, machine, versions, runs.*,
    problems.position AS problem_position, methods.position AS method_position,
    problems.position IS NOT NULL AND methods.position IS NOT NULL
        AND run <= (SELECT runs FROM experiment) AS in_config
FROM runs
JOIN problems ON problems.id = problem_id
JOIN methods ON methods.id = method_id
LEFT JOIN machines ON machines.id = machine_id;

CREATE VIEW results AS SELECT * FROM all_runs WHERE in_config;
"""

RESULT_COLUMNS = (
    *("domain", "instance", "hyper_heuristic", "run", "seed", "cost", "steps", "seconds", "status"),
    *("stopped_by", "feasible", "cpu_seconds", "objectives", "budget_seconds", "budget_steps"),
    *("target", "lower_bound", "name", "options", "checksum", "method", "parameters", "workers"),
    *("machine", "versions", "finished_at", "error"),
)
CONFIG_ORDER = "ORDER BY problem_position, method_position, run"


def is_blank(connection: sqlite3.Connection) -> bool:
    """Tell whether the database has no tables, as when its creation was cut short."""
    return connection.execute("SELECT count(*) FROM sqlite_master").fetchone()[0] == 0


def check_format(connection: sqlite3.Connection, path: Path) -> None:
    """Refuse a database that another program, or a later hyflex, wrote."""
    if connection.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError(f"{path} is not a record of a hyflex experiment")
    version = connection.execute("PRAGMA user_version").fetchone()[0]
    if version != FORMAT_VERSION:
        raise InputError(
            f"{path} has format {version}, and this hyflex reads format {FORMAT_VERSION}: "
            "upgrade hyflex"
        )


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
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            check_format(connection, path)
            yield connection
    except sqlite3.Error as error:
        raise InputError(f"cannot read {path}: {error}") from error
