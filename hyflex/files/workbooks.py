"""The sheets of Excel workbooks, through openpyxl."""

import io
import warnings
import zipfile
from collections.abc import Iterable
from typing import Any

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.files.cells import Row, cell_text
from hyflex.files.text import FilePath, read_bytes, suffix
from hyflex.files.writing import atomic_write
from hyflex.validation import check_choice, check_integer

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
_MOST_ROWS, _MOST_COLUMNS = 2**20, 2**14


def read_sheet(path: FilePath, sheet: str | int | None) -> list[Row]:
    """Return a sheet's rows that are not empty. A formula gives the value saved with it."""
    sheets = _read_sheets(path)
    names = list(sheets)
    if sheet is None and len(names) > 1:
        raise InputError(
            f"{path} has data on {len(names)} sheets ({', '.join(names)}); choose one with the "
            f"option sheet={names[0]}, or save it as a file of its own"
        )
    if sheet is None:
        return sheets[names[0]] if names else []
    if isinstance(sheet, str) or str(sheet) in names:
        return sheets[check_choice("sheet", str(sheet), names)]
    return sheets[names[check_integer("sheet", sheet, 1, len(names)) - 1]]


def check_table_name(path: FilePath) -> None:
    """Refuse to write under the name of a kind of workbook that is only read."""
    if (ending := suffix(path)) in WORKBOOK_SUFFIXES and ending != ".xlsx":
        raise InputError(
            f"{path}: cannot be written ({ending} workbooks are only read; end the name in .xlsx)"
        )


def write_sheet(path: FilePath, rows: Iterable[Iterable[object]]) -> None:
    """Write a workbook of one sheet, in which text is marked as text whatever it looks like."""
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell

    def as_cell(value: object) -> object:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type, cell.number_format = "s", "@"
        return cell

    table = [list(row) for row in rows]
    limits.check_size(path, "rows in a workbook", len(table), _MOST_ROWS)
    limits.check_size(path, "columns in a workbook", max(map(len, table), default=0), _MOST_COLUMNS)
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Sheet1")
    for row in table:
        sheet.append([as_cell(value) for value in row])
    with atomic_write(path) as stream:
        book.save(stream)


def _read_sheets(path: FilePath) -> dict[str, list[Row]]:
    """Return the visible sheets that hold anything."""
    import openpyxl

    content = io.BytesIO(read_bytes(path, limits.TABLE_BYTES))
    try:
        with zipfile.ZipFile(content) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_size(path, "unpacked bytes", unpacked, limits.FILE_BYTES)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and other features of Excel.
            book = openpyxl.load_workbook(content, read_only=True, data_only=True)
            shown = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            sheets = {sheet.title: _rows_of(path, sheet) for sheet in shown}
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise InputError(f"{path}: expected an Excel workbook ({error})") from None
    return {name: rows for name, rows in sheets.items() if rows}


def _rows_of(path: FilePath, sheet: Any) -> list[Row]:
    sheet.reset_dimensions()  # Some programs state a wrong size, which would cut the table short.
    rows, cells = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = limits.check_size(path, "cells", cells + len(values))
        if any(fields := [cell_text(value) for value in values]):
            rows.append(Row(path, number, ",".join(fields), fields))
    width = max((len(row.fields) for row in rows), default=0)
    for row in rows:
        row.fields += [""] * (width - len(row.fields))
    return rows
