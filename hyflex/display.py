"""Showing a `Result`: its picture, and its table in a notebook."""

import html
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PERIODS = 40
_MOST_NAMED = 9


def plot_result(result: Any) -> "Figure":
    """Return a figure with the cost above and the use of the heuristics below."""
    from matplotlib import pyplot

    has_log = result.log is not None and len(result.log) > 1
    figure, (above, below) = pyplot.subplots(
        2, sharex=has_log, figsize=(8, 6), layout="constrained"
    )
    seconds, _, costs = map(list, zip(*result.trace, strict=True))
    if has_log:
        kept = result.log[result.log["kept"]]
        above.plot(kept["seconds"], kept["cost"], ".", ms=2, color="0.65", label="kept candidates")
        seconds, costs = (
            [*seconds, max(seconds[-1], result.log["seconds"].max())],
            [*costs, costs[-1]],
        )
        _draw_use_over_time(result, below)
    else:
        _draw_use(result, below)
    above.step(seconds, costs, where="post", label="best")
    above.set(xlabel="" if has_log else "seconds", ylabel="cost")
    above.legend(loc="upper right")
    return figure


def _draw_use_over_time(result: Any, axes: "Axes") -> None:
    log = result.log
    edges = np.linspace(0, log["seconds"].max(), min(_PERIODS, len(log)) + 1)
    numbers = np.arange(len(result.heuristics) + 1)
    calls, *_ = np.histogram2d(log["heuristic"], log["seconds"], (numbers, edges))
    order = [number for number in np.argsort(-calls.sum(axis=1)) if calls[number].any()]
    named, others = order[:_MOST_NAMED], order[_MOST_NAMED:]
    bands = [*calls[named], *([calls[others].sum(axis=0)] if others else [])]
    labels = [result.heuristics[number].name for number in named] + ["others"] * bool(others)
    shares = np.array(bands) / np.maximum(calls.sum(axis=0), 1)
    axes.stackplot(edges, np.column_stack([shares, shares[:, -1]]), labels=labels, step="post")
    axes.set(xlabel="seconds", ylabel="share of the steps", ylim=(0, 1))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")


def _draw_use(result: Any, axes: "Axes") -> None:
    axes.barh([counts.name for counts in result.heuristics], result.heuristic_seconds)
    axes.invert_yaxis()
    axes.tick_params(axis="y", labelsize="small")
    axes.set_xlabel("seconds in each heuristic (solve with log=True to see them over time)")


def result_as_html(result: Any) -> str:
    """Return a summary, and a table of the heuristics."""
    summary = (
        f"<b>Cost {result.cost:.10g}</b> after {result.steps:,} steps and {result.seconds:.3g} s; "
        f"stopped by {result.stopped_by}; seed {result.seed}"
    )
    times = result.heuristic_seconds or [0.0] * len(result.heuristics)
    rows = [_row("th", ("heuristic", "type", "calls", "improvements", "new bests", "seconds"))]
    for (name, kind, *counts), seconds in zip(result.heuristics, times, strict=True):
        numbers = (f"{count:,}" for count in counts)
        rows.append(_row("td", (name, kind.name.lower(), *numbers, f"{seconds:.3f}")))
    return f"<p>{summary}</p><table>{''.join(rows)}</table>"


def _row(tag: str, cells: tuple[str, ...]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"
