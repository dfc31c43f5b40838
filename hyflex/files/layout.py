"""Finding the table among a sheet's rows: its titles, header, margins and total."""

import math
import re
from collections import Counter

from hyflex.files import limits
from hyflex.files.cells import Row, cell_number, counts_up, looks_numeric

_TOTALS = ("total", "totals", "grand total", "sum")
# A heading that ends in one of these words is over names or numbers that only tell rows apart.
_LABEL_WORD = re.compile(
    r"(id|name|label|index|idx|no|nr|num|number|code|key|ref|reference|sku|job|machine|task|order"
    r"|item|product|part|city|cities|town|place|node|stop|customer|location|site|address|vehicle"
    r"|description)(s|id|name|no)?"
)
_UNNAMED = re.compile(r"unnamed: \d+|level \d+|\W*")


def simplify(heading: str) -> str:
    """Return a heading as lower-case words, without a unit in brackets."""
    heading = re.sub(r"(?<=\S)\s*[(\[][^()\[\]]*[)\]]$", "", heading)
    heading = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return " ".join(re.sub(r"[-_.]", " ", heading.casefold()).split())


def is_label_heading(heading: str) -> bool:
    """Tell whether a heading, such as "job_id" or none at all, is over the rows' labels."""
    words = simplify(heading).removesuffix("#").strip()
    if _UNNAMED.fullmatch(words):
        return True
    return bool(_LABEL_WORD.fullmatch(re.split(r"[ /\\]", words)[-1]))


def is_total_heading(heading: str) -> bool:
    """Tell whether a heading or a row's label announces sums."""
    return simplify(heading).rstrip(":") in _TOTALS


def has_header(rows: list[Row]) -> bool:
    """Tell whether the first row names the columns, with words or by numbering them."""
    cells = rows[0].fields
    if not any(map(looks_numeric, cells)):
        return True
    start = next((at for at in range(len(cells)) if any(_cell(row, at) for row in rows)), 0)
    corner, *rest = cells[start:]
    while rest and not rest[-1]:
        rest.pop()
    if looks_numeric(corner):
        return False
    below = [_cell(row, start) for row in rows[1:]]
    if len(rest) == len(below) and sorted(rest) == sorted(
        below
    ):  # A matrix, with the same labels along both sides.
        return True
    if rest and not looks_numeric(rest[-1]) and is_total_heading(rest[-1]):
        rest.pop()
    is_corner = is_label_heading(corner) or all(map(looks_numeric, below))
    return bool(below) and is_corner and counts_up(rest)


def ends_with_total(rows: list[Row]) -> bool:
    """Tell whether the last row is a spreadsheet's total, by its label and by its sums."""
    if len(rows) < 3 or not any(map(is_total_heading, rows[-1].fields[:2])):
        return False
    for column in zip(*(row.fields for row in rows), strict=True):
        *values, total = map(cell_number, column)
        if math.isclose(sum(values), total):
            return True
    return False


def _cell(row: Row, index: int) -> str:
    return row.fields[index] if index < len(row.fields) else ""


def drop_titles(rows: list[Row]) -> list[Row]:
    """Leave out the lines of text above the table: lone cells, or words too few for a row."""
    if not rows:
        return rows
    width = Counter(len(row.fields) for row in reversed(rows)).most_common(1)[0][0]
    for index, row in enumerate(rows[:10]):
        filled = [cell for cell in row.fields if cell]
        if width == 1 or any(map(looks_numeric, filled)):
            return rows[index:]
        # A short row above numbers may be their header, which `square` must get to see.
        below = rows[index + 1].fields if index + 1 < len(rows) else ["0"]
        is_short = len(row.fields) < width and not any(map(looks_numeric, below))
        if len(filled) > 1 and not is_short:
            return rows[index:]
    return rows


def square(rows: list[Row], is_headed: bool) -> None:
    """Give all rows one width, without the empty columns at either side."""
    spans = [[index for index, cell in enumerate(row.fields) if cell] for row in rows]
    start, stop = min(span[0] for span in spans), max(span[-1] for span in spans) + 1
    limits.check_size(rows[0].path, "cells", len(rows) * (stop - start))
    width = len(rows[0].fields)
    for row, span in zip(rows, spans, strict=True):
        if is_headed and span[-1] >= width:
            raise row.error(
                f"expected {width} cells as in the header, found {span[-1] + 1}; "
                "a cell that holds the separator, such as a decimal comma, needs quotation marks"
            )
        row.fields = row.fields[start:stop] + [""] * (stop - len(row.fields))
