"""Timetable files: an exam and its period, from 0, on each line of a .sol file or a CSV table."""

from collections.abc import Iterator

import numpy as np

from domains.exam_timetabling.enrolments import plain_name
from domains.exam_timetabling.instance import Instance
from hyflex import InputError, files
from hyflex.files.values import quote

# Each line, its exam's name, and the field that holds the period.
Entries = Iterator[tuple[files.Line, str, int]]


def write_timetable(instance: Instance, periods: np.ndarray, path: files.FilePath) -> None:
    rows = list(zip(instance.enrolments.exams, periods.tolist(), strict=True))
    if _is_csv(path):
        files.write_table(path, [("exam", "period"), *rows])
    else:
        files.write_text(path, "".join(f"{exam} {period}\n" for exam, period in rows))


def read_timetable(instance: Instance, path: files.FilePath) -> np.ndarray:
    if _is_csv(path):
        return read_periods(instance, files.read_table(path))
    return _periods(instance, path, _entries(path))


def read_periods(instance: Instance, table: files.Table) -> np.ndarray:
    """Read a table with the columns exam and period."""
    exam, period = (table.column("exam"), table.column("period")) if table.header else (0, 1)
    entries = ((row, row.word(exam, "an exam"), period) for row in table.rows)
    return _periods(instance, table.path, entries)


def _is_csv(path: files.FilePath) -> bool:
    return files.suffix(path) in (".csv", ".tsv")


def _periods(instance: Instance, path: files.FilePath, entries: Entries) -> np.ndarray:
    names = instance.enrolments.exams
    # Toronto's files pad numbers with zeros, and spreadsheets drop them.
    numbers = {_unpadded(name): exam for exam, name in enumerate(names)}
    numbers |= {name: exam for exam, name in enumerate(names)}
    periods = np.full(len(names), -1)
    for line, name, column in entries:
        exam = numbers.get(name, numbers.get(_unpadded(name)))
        if exam is None:
            raise line.error(f"expected an exam of this instance, found {quote(name)}")
        if periods[exam] >= 0:
            raise line.error(f"exam {names[exam]} is given a second period")
        periods[exam] = line.integer(column, "a period", 0, instance.periods - 1)
    if periods.min() < 0:
        raise InputError(
            f"{path}: expected a period for exam {names[periods.argmin()]}, found none"
        )
    return periods


def _entries(path: files.FilePath) -> Entries:
    for line in files.read_lines(path):
        if len(line.fields) < 2:
            raise line.unexpected("an exam and its period")
        yield line, line.text.rsplit(maxsplit=1)[0], -1


def _unpadded(name: str) -> str:
    return name.lstrip("0") if name.isdigit() else plain_name(name)
