"""A table as plain text in cells, which each output format escapes in its own way."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

MISSING = "–"


@dataclass(slots=True)
class Cell:
    """A cell's text. Only the HTML page shows its `style` (a CSS class) and its `hint`."""

    text: str
    bold: bool = False
    style: str = ""
    hint: str = ""


@dataclass
class Table:
    """A table whose first `labels` columns name its rows. `note` says how to read it.

    Its LaTeX label and file are called after `name`, or else after the caption.
    """

    caption: str
    header: list[str]
    rows: list[list[Cell]]
    note: str = ""
    labels: int = 1
    style: str = ""
    name: str = ""
    kind: str = "table"

    @classmethod
    def from_columns(
        cls, caption: str, columns: Sequence[tuple[str, list[Cell]]], note: str = ""
    ) -> "Table":
        """Build a table from headings and their cells."""
        rows = [list(row) for row in zip(*(cells for _, cells in columns), strict=True)]
        return cls(caption, [heading for heading, _ in columns], rows, note)


def format_number(value: float, digits: int = 6) -> str:
    """Return `value` to `digits` significant digits, but with all its whole digits."""
    if not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if abs(value) < 1e-5 or abs(value) >= 1e18:
        return f"{value:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def text_cells(texts: Iterable[object]) -> list[Cell]:
    """Return a plain cell for each value."""
    return [Cell(str(text)) for text in texts]


def number_cells(
    values: Sequence[float], digits: int = 6, *, decimals: int | None = None, best: str = ""
) -> list[Cell]:
    """Return cells with the same number of decimals, so that they line up.

    Infinity stands for an unsolved run. `best` is "min" or "max", to put that value in bold.
    """
    finite = [value for value in values if math.isfinite(value)]
    winner = (min if best == "min" else max)(finite) if best and finite and values[1:] else None
    if decimals is None:
        texts = [format_number(value, digits) for value in finite]
        decimals = max((len(text.partition(".")[2]) for text in texts), default=0)
        if any("e" in text for text in texts):
            decimals = None
    return [Cell(_show(value, digits, decimals), _is_same(value, winner)) for value in values]


def shade(share: float) -> str:
    """Return the style of a cell whose colour shows a share from 0 to 1."""
    return f"s{min(max(round(5 * share), 0), 5)}" if math.isfinite(share) else ""


def count(number: int, noun: str) -> str:
    """Return "1 run" or "2 runs"."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _show(value: float, digits: int, decimals: int | None) -> str:
    if value == math.inf:
        return "unsolved"
    if decimals is None or not math.isfinite(value):
        return format_number(value, digits)
    return f"{value:z.{decimals}f}"


def _is_same(value: float, winner: float | None) -> bool:
    return winner is not None and math.isclose(value, winner, rel_tol=1e-12)
