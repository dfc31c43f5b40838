"""Answers as DataFrames, and the line on what was read."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from domains.common.labels import counted

if TYPE_CHECKING:
    import pandas as pd


def sizes_in_words(*sizes: tuple[int, str]) -> str:
    """Return a list such as "3 nurses, 7 days and 1 shift type"."""
    *others, last = (counted(*size) for size in sizes)
    return f"{', '.join(others)} and {last}" if others else last


def make_frame(data: Any, columns: Sequence[object] | None = None) -> "pd.DataFrame":
    """Return a DataFrame. pandas is slow to import, so only those who want one load it."""
    import pandas as pd

    return pd.DataFrame(data, columns=columns)
