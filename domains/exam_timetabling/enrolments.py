"""Who sits which exam: from .stu files, from a table, or at random."""

import re
import unicodedata
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from hyflex import InputError, files
from hyflex.validation import check_flag

MOST_EXAMS = 20_000
_STUDENT_COLUMNS = ("student", "student id", "studentid", "students", "student number", "candidate")
_EXAM_COLUMNS = ("exam", "exam id", "examid", "exams", "exam code", "course", "module")
# A file with one of these is in some other format.
_MARKUP = re.compile(r"[<>:=\[\]{}]")
_STUDENTS_PER_EXAM = 10
_EXAMS_PER_SUBJECT = 15
_MOST_RANDOM_EXAMS_EACH = 6
_SHARE_OF_ELECTIVES = 0.15


@dataclass(frozen=True)
class Enrolments:
    """`sits` has a row for each student and a column for each exam, with a 1 where they meet."""

    source: str
    exams: list[str]
    students: list[str]
    sits: sparse.csr_array

    @property
    def sizes(self) -> np.ndarray:
        return self.sits.sum(axis=0)

    @property
    def loads(self) -> np.ndarray:
        """Each student's number of exams."""
        return self.sits.sum(axis=1)


def _collect(source: object, exams: Iterable[str], taken: dict[str, set[str]]) -> Enrolments:
    if not taken:
        raise InputError(f"{source}: expected students and their exams, found none")
    numbers = {exam: number for number, exam in enumerate(exams)}
    files.check_size(source, "exams", len(numbers), MOST_EXAMS)
    loads = [len(own) for own in taken.values()]
    files.check_size(source, "pairs of one student's exams", sum(load**2 for load in loads) // 2)
    columns = [number for own in taken.values() for number in sorted(map(numbers.__getitem__, own))]
    parts = np.ones(len(columns), np.int64), columns, np.cumsum([0, *loads])
    sits = sparse.csr_array(parts, shape=(len(taken), len(numbers)))
    return Enrolments(str(source), list(numbers), list(taken), sits)


def read_enrolments(source: Any, pairs: bool | None, sheet: str | int | None) -> Enrolments:
    """Read a table of student and exam, or else a .stu file."""
    if files.is_table(source):
        if pairs is not None:
            raise InputError("the option pairs is only for .stu files")
        return _read_table(files.read_table(source, sheet=sheet))
    if sheet is not None:
        raise InputError("the option sheet is only for Excel workbooks")
    if files.suffix(source) == ".crs":
        raise InputError(f"{source}: expected the .stu file, which says who sits each exam")
    lines = list(files.read_lines(source))
    has_pairs = _has_pairs(source, lines) if pairs is None else check_flag("pairs", pairs)
    return _read_pairs(source, lines) if has_pairs else _read_toronto(source, lines)


def _read_table(table: files.Table) -> Enrolments:
    student, exam = 0, 1
    if table.header is not None or len(table.rows[0].fields) != 2:
        student, exam = table.column(*_STUDENT_COLUMNS), table.column(*_EXAM_COLUMNS)
    return _from_rows(table.path, table.rows, student, exam)


def _from_rows(source: object, rows: list[files.Line], student: int, exam: int) -> Enrolments:
    taken: dict[str, set[str]] = {}
    # One student taken for two would hide a clash, so each name stands for its first spelling.
    students: dict[str, str] = {}
    exams: dict[str, str] = {}
    for row in rows:
        who, what = row.word(student, "a student"), row.word(exam, "an exam")
        own = taken.setdefault(students.setdefault(plain_name(who), who), set())
        own.add(exams.setdefault(plain_name(what), what))
    return _collect(source, exams.values(), taken)


def _has_pairs(path: files.FilePath, lines: list[files.Line]) -> bool:
    """Tell a student and an exam on each line from Toronto's line of exams for each student."""
    if not lines or any(_MARKUP.search(line.text) for line in lines):
        return False
    if not any(line.fields[0].isdecimal() for line in lines):
        return len(lines[0].fields) == 2
    if any(len(line.fields) != 2 for line in lines):
        return False
    if not any(line.is_numeric() for line in lines) or _is_heading(lines[0]):
        return True
    if courses := course_file(path):
        # It counts each enrolment once, and a Toronto line would hold two.
        return sum(
            line.integer(1, "the number of students") for line in _read_courses(courses).values()
        ) == len(lines)
    warnings.warn(
        f"{path}: each line holds two numbers, which are read as one student's two exams; if they "
        "are a student and an exam, give the option pairs=true, and else pairs=false",
        stacklevel=2,
    )
    return False


def _is_heading(line: files.Line) -> bool:
    first, second = (plain_name(field).replace("_", " ") for field in line.fields)
    return first in _STUDENT_COLUMNS and second in _EXAM_COLUMNS


def _read_pairs(path: files.FilePath, lines: list[files.Line]) -> Enrolments:
    for line in lines:
        line.expect_fields(2, "a student and an exam")
    return _from_rows(path, lines[1:] if lines and _is_heading(lines[0]) else lines, 0, 1)


def plain_name(name: str) -> str:
    """Return a name without its differences of letter case, spacing and Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def course_file(path: files.FilePath) -> Path | None:
    """Return the .crs file beside a .stu file, if there is one."""
    if files.suffix(path) != ".stu":
        return None
    plain = Path(path).expanduser()
    plain = plain.with_suffix("") if plain.suffix.lower() == ".gz" else plain
    beside = (plain.with_suffix(ending) for ending in (".crs", ".CRS", ".crs.gz"))
    return next((each for each in beside if each.is_file()), None)


def _read_toronto(path: files.FilePath, lines: list[files.Line]) -> Enrolments:
    """A student is a line, and is named by its number."""
    courses = course_file(path)
    listed = _read_courses(courses) if courses else {}
    taken: dict[str, set[str]] = {}
    for line in lines:
        own = taken[str(line.number)] = set(map(str, line.integers("an exam's number", low=0)))
        if courses and not own <= listed.keys():
            raise line.error(f"exam {min(own - listed.keys())} is not in {courses}")
    enrolments = _collect(path, listed or sorted(set().union(*taken.values()), key=int), taken)
    for line, size in zip(listed.values(), enrolments.sizes, strict=False):
        if line.integer(1, "the number of students", low=0) != size:
            raise line.error(f"expected {line.fields[1]} students in {path}, which has {size}")
    return enrolments


def _read_courses(path: Path) -> dict[str, files.Line]:
    listed: dict[str, files.Line] = {}
    for line in files.read_lines(path):
        line.expect_fields(2, "an exam's number and its number of students")
        exam = str(line.integer(0, "an exam's number", low=0))
        if listed.setdefault(exam, line) is not line:
            raise line.error(f"exam {exam} is listed twice")
    return listed


def random_enrolments(size: int, seed: int) -> tuple[Enrolments, int]:
    """Return enrolments, and a number of periods in which they can be free of clashes.

    Students choose mostly within one subject, and never two exams of one period in a hidden
    timetable.
    """
    source = f"random:{size}:{seed}"
    files.check_size(source, "exams", size, MOST_EXAMS)
    rng = np.random.default_rng(seed)
    periods = min(size, _EXAMS_PER_SUBJECT + size.bit_length())
    shape = (_STUDENTS_PER_EXAM * size, _MOST_RANDOM_EXAMS_EACH)
    own = rng.integers(size, size=(shape[0], 1)) + rng.integers(_EXAMS_PER_SUBJECT, size=shape)
    drawn = np.where(rng.random(shape) < _SHARE_OF_ELECTIVES, rng.integers(size, size=shape), own)
    names = [str(number + 1) for number in rng.permutation(size)]
    taken = {
        str(student): set({exam % periods: names[exam] for exam in exams}.values())
        for student, exams in enumerate((drawn % size).tolist(), 1)
    }
    return _collect(source, sorted(names, key=int), taken), periods
