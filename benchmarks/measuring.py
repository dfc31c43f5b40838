"""Timing rivals in one run, and printing the results as Markdown tables."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence

TARGET_COLUMNS = ("Measure", "Value", "Target", "Met")


def compare(
    rivals: Mapping[str, Callable[[], object]],
    repeats: int = 5,
    clock: Callable[[], float] = time.perf_counter,
) -> dict[str, float]:
    """Return each rival's least time, after one call to warm it up.

    The rivals take turns, so that a slow spell of the machine hits them alike.
    """
    least = dict.fromkeys(rivals, float("inf"))
    for rival in rivals.values():
        rival()
    for _ in range(repeats):
        for name, rival in rivals.items():
            started = clock()
            rival()
            least[name] = min(least[name], clock() - started)
    return least


def ratio_row(
    name: str, value: float, *, at_most: float | None = None, at_least: float | None = None
) -> tuple[str, float, str, str]:
    """Return a row for `TARGET_COLUMNS`."""
    if at_most is not None:
        return name, value, f"at most {at_most:g}", "yes" if value <= at_most else "NO"
    if at_least is not None:
        return name, value, f"at least {at_least:g}", "yes" if value >= at_least else "NO"
    return name, value, "", ""


def show(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. Each row appears as soon as it is made."""
    print(f"\n### {title}\n")
    print(_line(columns))
    print("|" + "---|" * len(columns))
    for row in rows:
        print(_line(row), flush=True)


def _line(cells: Sequence[object]) -> str:
    return "| " + " | ".join(_text(cell) for cell in cells) + " |"


def _text(cell: object) -> str:
    if not isinstance(cell, float):
        return str(cell)
    return f"{cell:.0f}" if abs(cell) >= 1000 else f"{cell:.4g}"
