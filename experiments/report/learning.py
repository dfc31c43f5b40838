"""Which heuristics each method used, and what it learned."""

import math
import textwrap
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from experiments.report.charts.sheet import Chart
from experiments.report.charts.usage import draw_usage
from experiments.report.names import Names, shorten
from experiments.report.sections import Block, Fold, Note
from experiments.report.tables import MISSING, Cell, Table, format_number, shade
from experiments.statistics.samples import Sample

# These keep a page of 42 methods on 30 instances to a size that a browser opens with ease.
_MOST_WITH_MATRICES = 8
_LONGEST_SIDE = 40
_LONGEST_TEXT = 200
_ELSEWHERE = "experiments.load_learned gives it"


def utilisation(
    title: str, counts: pd.DataFrame, best_first: list[str], labels: Names
) -> list[Block]:
    """Return a chart of the heuristics' shares of the calls, then tables of calls and new bests."""
    if counts.empty:
        return []
    # By position, as a domain may give two heuristics one name.
    positions = counts.groupby(["hyper_heuristic", "run"], sort=False).cumcount()
    names = counts["heuristic"].groupby(positions).first().tolist()
    totals = counts.groupby(["hyper_heuristic", positions], sort=False)[
        ["calls", "new_bests"]
    ].sum()
    calls = {
        method: own.to_numpy(float) for method, own in totals["calls"].groupby(level=0, sort=False)
    }
    shown = [method for method in best_first if method in calls][:_MOST_WITH_MATRICES]
    shares = {x: 100 * calls[x] / (calls[x].sum() or 1) for x in calls if x in shown}
    draw = partial(draw_usage, labels.for_chart(shares), list(map(shorten, names)))
    note = f"The best {len(shown)} methods. The table has all." if len(shown) < len(calls) else ""
    return [
        Chart(f"usage {title}", "Use of the heuristics", draw, note),
        _shares(f"{title}: heuristic calls, %", names, totals["calls"]),
        _shares(f"{title}: new best solutions by heuristic, %", names, totals["new_bests"]),
    ]


def learned(
    sample: Sample, values: pd.DataFrame, counts: pd.DataFrame, best_first: list[str]
) -> list[Block]:
    """Return what each method had learned at the end of its best run."""
    folds: list[Block] = []
    scores, numbers = sample.scores(), sample.runs["run"].to_numpy()
    by_method = dict(iter(values.groupby("hyper_heuristic", sort=False)))
    heuristics = _heuristic_names(counts)
    for method in filter(by_method.__contains__, best_first):
        runs = sample.methods[method]
        run = numbers[runs[scores[runs].argmin()]]
        own = by_method[method][by_method[method]["run"] == run]
        items = dict(zip(own["name"], own["value"], strict=True))
        blocks = list(_blocks(items, heuristics, len(folds) < _MOST_WITH_MATRICES))
        if blocks:
            folds.append(Fold(f"{method}, in its best run ({run})", blocks))
    return [Fold("What each method learned", folds)] if folds else []


def _shares(caption: str, names: list[str], totals: pd.Series) -> Table:
    rows = []
    for method, own in totals.groupby(level=0, sort=False):
        shares = 100 * own.to_numpy(float) / (own.sum() or math.nan)
        texts = [f"{share:.1f}" if math.isfinite(share) else MISSING for share in shares]
        rows.append([Cell(method), *map(_shaded, texts, shares / shares.max())])
    return Table(caption, ["Method", *names], rows, style="grid upright")


def _shaded(text: str, share: float) -> Cell:
    return Cell(text, style=shade(share))


def _heuristic_names(counts: pd.DataFrame) -> list[str]:
    runs = counts.groupby(["hyper_heuristic", "run"], sort=False).ngroup()
    return counts["heuristic"][runs == 0].tolist()


def _blocks(items: dict[str, Any], heuristics: list[str], with_matrices: bool) -> Iterator[Block]:
    """Yield a heat map for each array of numbers, and one table of everything else."""
    others = []
    for name, value in items.items():
        array = _as_array(list(value.values()) if isinstance(value, dict) else value)
        if array is None:
            others.append([Cell(name), Cell(_describe(value))])
        elif array.ndim > 2 or max(array.shape) > _LONGEST_SIDE:
            yield Note(f"{name} is too large to show ({_shape(array)}): {_ELSEWHERE}.")
        elif array.ndim == 2 and not with_matrices:
            yield Note(f"{name} is shown for the best methods only: {_ELSEWHERE}.")
        else:
            keys = list(value) if isinstance(value, dict) else []
            yield _heat_map(name, array, keys, heuristics)
    if others:
        yield Table("Values", ["Name", "Value"], others, labels=2)


def _as_array(value: object) -> np.ndarray | None:
    try:
        array = np.array(value)
    except ValueError:  # Rows of different lengths.
        return None
    return array.astype(float) if array.dtype.kind in "biuf" and array.ndim and array.size else None


def _heat_map(name: str, array: np.ndarray, keys: list[str], heuristics: list[str]) -> Table:
    def labels(length: int) -> list[str]:
        return heuristics if length == len(heuristics) else list(map(str, range(length)))

    first = keys or labels(len(array))
    row_labels, header = ([""], first) if array.ndim == 1 else (first, labels(array.shape[1]))
    finite = array[np.isfinite(array)]
    low, high = finite.min(initial=0), finite.max(initial=0)
    rows = [
        [Cell(label), *(_shaded(format_number(x, 3), (x - low) / (high - low or 1)) for x in row)]
        for label, row in zip(row_labels, np.atleast_2d(array).tolist(), strict=True)
    ]
    is_wordy = any(len(heading) > 4 for heading in header)
    return Table(name, ["", *header], rows, style="grid upright" if is_wordy else "grid")


def _shape(array: np.ndarray) -> str:
    return " by ".join(map(str, array.shape)) + " values"


def _describe(value: object) -> str:
    if isinstance(value, float):
        return format_number(value)
    return textwrap.shorten(str(value), _LONGEST_TEXT, placeholder=" …")
