"""Our figures beside those of the published tables that a config names."""

import pandas as pd

from experiments.published.comparison import Comparison, compare
from experiments.record.results import Summary
from experiments.report.sections import Block, Note, Section
from experiments.report.tables import Cell, Table, format_number, text_cells


def describe_scale(scale: float) -> list[str]:
    """Return the warning that a trial needs, if this is one."""
    if scale == 1:
        return []
    return [
        f"This is a trial at scale {scale:g}: every budget is {scale:g} times the config's, so "
        "the figures and findings are not those of the full experiment."
    ]


def section(results: pd.DataFrame, summary: Summary) -> Section:
    """Return each table's findings and figures, after the config's departures from its paper."""
    blocks: list[Block] = []
    if summary.departures:
        rows = [text_cells([departure]) for departure in summary.departures]
        blocks.append(Table("Departures from the published settings", ["Departure"], rows))
    for name in summary.published:
        blocks += _blocks(compare(name, results), describe_scale(summary.scale))
    return Section("Beside the published results", blocks)


def _blocks(comparison: Comparison, warnings: list[str]) -> list[Block]:
    title = comparison.table.title
    rows = [
        [Cell(statement), Cell(verdict.word, bold=verdict.holds is False), Cell(verdict.evidence)]
        for statement, verdict in comparison.verdicts()
    ]
    header = ["Finding", "Verdict", "Here"]
    findings = Table(f"{title}: findings", header, rows, " ".join(warnings), labels=3)
    figures = pd.DataFrame() if comparison.runs.empty else comparison.side_by_side()
    if figures.empty:
        return [findings, Note(f"This experiment has no figure to set beside {title}.")]
    heuristics = " and ".join(comparison.runs["heuristics"].unique())
    note = " ".join([comparison.table.conditions, f"Ours had {heuristics} heuristics.", *warnings])
    labels = len(figures.select_dtypes(exclude="number").columns)
    cells = [[_cell(value) for value in row] for row in figures.itertuples(index=False)]
    return [findings, Table(f"{title}: figures", list(figures.columns), cells, note, labels)]


def _cell(value: str | float) -> Cell:
    if isinstance(value, str):
        return Cell(value)
    return Cell("unsolved" if value == float("inf") else format_number(value))
