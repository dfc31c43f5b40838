"""The files that are made from the record: results.csv and solutions/."""

import itertools
import re
import sqlite3
from contextlib import suppress
from pathlib import Path, PurePosixPath

from experiments.provenance.digests import fingerprint
from experiments.record.schema import CONFIG_ORDER, RESULT_COLUMNS
from hyflex import files

CSV_NAME = "results.csv"
SOLUTIONS_NAME = "solutions"
_CSV_COLUMNS = [name for name in RESULT_COLUMNS if name not in ("machine", "versions")]
_NAME_LENGTH = 50
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def export_files(connection: sqlite3.Connection, folder: Path) -> None:
    """Bring results.csv and solutions/ in line with the record."""
    _export_table(connection, folder / CSV_NAME)
    _export_solutions(connection, folder / SOLUTIONS_NAME)


def safe_name(label: str) -> str:
    """Return a label as a file name that is valid on every system and stays in its folder."""
    name = re.sub(r"[^\w@,=+().-]+", "_", label)[:_NAME_LENGTH].strip("._-") or "_"
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


def headline(error: str) -> str:
    """Return the line of a traceback that says what happened."""
    lines = error.rpartition("Traceback (most recent call last):\n")[2].splitlines()
    return next((line for line in lines if line[:1].strip()), "")


def _export_table(connection: sqlite3.Connection, path: Path) -> None:
    rows = connection.execute(f"SELECT {', '.join(_CSV_COLUMNS)} FROM results {CONFIG_ORDER}")
    # A row is one line: the record has the whole traceback.
    at = _CSV_COLUMNS.index("error")
    brief = ((*row[:at], row[at] and headline(row[at]), *row[at + 1 :]) for row in rows)
    files.write_table(path, itertools.chain([_CSV_COLUMNS], brief))


def _export_solutions(connection: sqlite3.Connection, folder: Path) -> None:
    wanted = _solution_paths(connection)
    with connection:
        connection.executemany("INSERT OR IGNORE INTO exported_files VALUES (?)", zip(wanted))
    # Only files that were exported earlier are removed, never any that the user put here.
    for (name,) in connection.execute("SELECT path FROM exported_files").fetchall():
        if name not in wanted and (folder / name).resolve().is_relative_to(folder.resolve()):
            with suppress(OSError):
                (folder / name).unlink()
                (folder / name).parent.rmdir()
    with connection:
        connection.execute("DELETE FROM exported_files")
        connection.executemany("INSERT INTO exported_files VALUES (?)", zip(wanted))
    for name, row_id in wanted.items():
        query = "SELECT content FROM solutions WHERE rowid = ?"
        (content,) = connection.execute(query, (row_id,)).fetchone()
        path = folder / name
        if not path.is_file() or path.read_bytes() != content:
            with files.atomic_write(path) as stream:
                stream.write(content)


def _solution_paths(connection: sqlite3.Connection) -> dict[str, int]:
    """Return the row of each current solution, by its path DOMAIN/INSTANCE/METHOD.SUFFIX."""
    rows = connection.execute(
        "SELECT solutions.rowid, suffix, domain, instance, label FROM solutions"
        " JOIN problems ON problems.id = problem_id JOIN methods ON methods.id = method_id"
        " WHERE problems.position IS NOT NULL AND methods.position IS NOT NULL"
        " ORDER BY problems.position, methods.position"
    )
    paths: dict[str, int] = {}
    taken: set[str] = set()
    for row_id, suffix, *labels in rows:
        stem = str(PurePosixPath(*map(safe_name, labels)))
        if stem.casefold() in taken:
            stem += f"~{fingerprint(*labels)[:8]}"
        taken.add(stem.casefold())
        paths[f"{stem}.{safe_name(suffix)}" if suffix else stem] = row_id
    return paths
