"""What the commands print: results on standard output, and all else on standard error."""

import enum
import sys
from collections.abc import Iterable, Sequence


class Status(enum.IntEnum):
    """The exit statuses."""

    DONE = 0
    FAILED = 1
    BAD_INPUT = 2
    INTERRUPTED = 130


def say(message: str) -> None:
    """Tell the user something that is not a result."""
    print(message, file=sys.stderr, flush=True)


def print_table(rows: Iterable[Sequence[str]], text_columns: int = 2, indent: str = "") -> None:
    """Print aligned rows. The columns after the first `text_columns` hold numbers."""
    table = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = (
            cell.ljust(widths[column]) if column < text_columns else cell.rjust(widths[column])
            for column, cell in enumerate(row)
        )
        print(indent + "  ".join(cells).rstrip())
