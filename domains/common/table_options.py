"""Opening the table that an instance is in, under the options `header` and `sheet`."""

from typing import Any

from hyflex import InputError, files
from hyflex.files.cells import counts_up
from hyflex.files.frames import is_frame


def open_table(source: Any, header: bool | None, sheet: str | int | None) -> files.Table:
    """Return a table that has data, unless its first row could be data as well as a header."""
    table = files.read_table(source, header=header, sheet=sheet)
    if not table.rows:
        raise InputError(f"{table.path}: expected rows of data below the header, found none")
    first = table.rows[0]
    is_guessed = header is None and table.header is None and not is_frame(source)
    # pandas writes the header 0, 1, 2 for columns without names.
    if is_guessed and table.width > 1 and counts_up(first.fields, starts=(0,)):
        diagonal = [row.fields[at] for at, row in enumerate(table.rows[: table.width])]
        if len(table.rows) != table.width or set(diagonal) != {"0"}:
            raise first.error(
                "this row may number the columns or be data; "
                "give the option header=true or header=false"
            )
    return table


def refuse_table_options(**options: object) -> None:
    """Refuse options that were given for something that is not a table."""
    for name, value in options.items():
        if value is not None:
            raise InputError(f"the option {name} is only for tables (.csv, .xlsx or a DataFrame)")


def without_gaps(table: files.Table, columns: list[int]) -> list[int]:
    """Return those of the columns that are not empty from top to bottom."""
    return [column for column in columns if any(row.fields[column] for row in table.rows)]
