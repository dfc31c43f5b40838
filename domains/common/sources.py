"""Refusing what a domain cannot read, by saying what it is."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from hyflex import InputError, files

# Well-known formats that no domain reads, by a mark near the start of their files.
_FOREIGN_FORMATS = {
    "the ITC 2007 examination format": r"\A\s*\[Exams:\s*\d+\]",
    "the ITC 2007 curriculum-based course format": r"(?m)^Courses:\s*\d+\s+Rooms:\s*\d+",
    "the ITC 2019 university course format": r"<problem\b[^>]*\bnrWeeks=",
    "the ITC 2021 sports timetabling format (RobinX)": r"<Instance>\s*<MetaData>\s*<InstanceName>",
    "the format of FET": r"<fet\b",
    "the format of aSc Timetables": r"<timetable\b[^>]*\basctt",
    "the INRC-I (2010) text format": r"(?m)^SCHEDULING_PERIOD\s*;",
    "the INRC-I (2010) XML format": r"competition\.xsd|<SingleAssignmentPerDay\b",
    "the INRC-II format": (
        r"\A\s*(SCENARIO\s*=|WEEK_DATA\b|HISTORY\s)|<(Scenario|WeekData)\b"
        r'|"(numberOfWeeks|forbiddenShiftTypeSuccessions|shiftOffRequests)"\s*:'
    ),
    "the IHTC 2024 format": r'"(operating_theaters|occupants)"\s*:',
    "version 3 of the .ros format": r"SchedulingPeriod-3\.\d+\.xsd|<(Workload|MaxTot)\b",
}
_FOREIGN_ENDINGS = {
    ".tim": "the post-enrolment course format of ITC 2002 and ITC 2007",
    ".nsp": "the NSPLib format",
    ".gen": "the NSPLib format",
    ".sch": "the ProGen/max format, with time lags",
    ".mpp": "the format of Microsoft Project",
    ".xer": "the format of Primavera",
}
_HEAD = 100_000


def check_source(domain: type, source: object, takes: str) -> files.FilePath:
    """Return a constructor's argument, which must be a text or a path. `takes` says of what."""
    if not isinstance(source, str | os.PathLike):
        kind = "None" if source is None else f"a value of type {type(source).__name__}"
        raise InputError(f"{domain.__name__} takes {takes}, not {kind}")
    return source


@contextmanager
def naming_foreign_formats(path: files.FilePath, takes: str) -> Iterator[None]:
    """If reading a file fails, and it is in a well-known other format, say that instead."""
    try:
        yield
    except InputError:
        if name := _foreign_format(path):
            raise InputError(
                f"{path} is in {name}, which is not supported; expected {takes}"
            ) from None
        raise


def _foreign_format(path: files.FilePath) -> str | None:
    name = _FOREIGN_ENDINGS.get(files.suffix(path))
    try:
        head = files.read_text(path)[:_HEAD]
    except InputError:
        return name if os.path.isfile(path) else None
    return next((each for each, mark in _FOREIGN_FORMATS.items() if re.search(mark, head)), name)
