"""The rows of a CSV file, whatever separates its cells."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.files.cells import Row, guard_cell, settle_marks, unguard_cell
from hyflex.files.text import FilePath, read_text, suffix
from hyflex.files.writing import write_text

# On a tie the first wins: commas between semicolons are decimal commas.
_DELIMITERS = "\t;,|"
_DECLARED_DELIMITER = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)


def read_csv(path: FilePath) -> list[Row]:
    """Return the rows that are not empty, with trimmed cells."""
    text = read_text(path, limits.TABLE_BYTES)
    if declared := _DECLARED_DELIMITER.match(text):
        delimiter = declared[1]
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: (_regularity(text, each), each in text))
    rows = list(_parse(path, text, delimiter))
    settle_marks(rows, delimiter)
    return rows


def write_csv(path: FilePath, rows: Iterable[Iterable[object]]) -> None:
    """Write rows, with text guarded against formulas."""
    stream, delimiter = io.StringIO(), "\t" if suffix(path) == ".tsv" else ","
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(
        [guard_cell(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it has the mark.
    write_text(path, text if text.isascii() else "\ufeff" + text)


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)


def _regularity(text: str, delimiter: str) -> int:
    """Count the first rows that `delimiter` splits."""
    rows = (row for row in _reader(text[: limits.MEBIBYTE], delimiter) if "".join(row).strip())
    try:
        return sum(len(row) > 1 for row in itertools.islice(rows, 100))
    except csv.Error:
        return 0


def _parse(path: FilePath, text: str, delimiter: str) -> Iterator[Row]:
    # A quote that is never closed swallows the blank line added here, which gives it away.
    lines = [line + "\n" for line in text.split("\n")] + ["\n"]
    number = 1
    try:
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
        for cells in reader:
            if cells and reader.line_num == len(lines):
                raise csv.Error("a quotation mark is never closed")
            fields = [unguard_cell(cell.strip()) for cell in cells]
            if any(fields):
                yield Row(path, number, lines[number - 1].strip(), fields)
            number = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(f"{path}, line {number}: not a CSV row ({error})") from None
