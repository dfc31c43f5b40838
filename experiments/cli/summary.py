"""The table that ends `hyflex run`."""

import math
from collections.abc import Callable
from pathlib import Path

from experiments.catalogue.entries import PAIRED_OBJECTIVES
from experiments.cli.output import print_table
from experiments.published.comparison import compare
from experiments.record.results import load_results, load_summary
from experiments.report.published import describe_scale
from experiments.statistics import summarise
from experiments.statistics.samples import samples
from experiments.statistics.summary import paired_costs

_MOST_ROWS = 100


def _cost(value: float) -> str:
    return f"{value:.0f}" if abs(value) >= 1e6 else f"{value:.6g}"


_COLUMNS: dict[str, tuple[str, Callable[[float], str]]] = {
    "runs": ("runs", "{:,.0f}".format),
    "best": ("best", _cost),
    "median": ("median", _cost),
    "mean_gap": ("mean gap", "{:.2f}%".format),
    "success_rate": ("solved", "{:.0%}".format),
    "median_seconds_to_target": ("median time", "{:.3g} s".format),
    "steps": ("mean steps", "{:,.0f}".format),
}


def print_summary(folder: Path) -> None:
    """Print a row per instance and method or, if those are many, per instance."""
    results = load_results(folder)
    if not (results["status"] == "ok").any():
        return
    table = summarise(results).astype(float)
    if len(table) > _MOST_ROWS:
        ranked = table.sort_values(["median", "median_seconds_to_target"], kind="stable")
        winners = ranked.groupby(level=["domain", "instance"]).head(1)
        if len(winners) < len(table):
            print("The method with the best median on each instance; the report has them all.")
        table = table[table.index.isin(winners.index)]
    columns = {name: form for name, form in _COLUMNS.items() if table[name].notna().any()}
    rows = [["domain", "instance", "method", *(title for title, _ in columns.values())]]
    pairs = {
        (sample.domain, sample.instance, method): costs
        for sample in samples(results)
        for method, costs in paired_costs(sample).items()
    }
    for labels, figures in table.iterrows():
        cells = {
            name: write(figures[name]) if math.isfinite(figures[name]) else "-"
            for name, (_, write) in columns.items()
        }
        rows.append([*labels, *(cells | pairs.get(labels, {})).values()])
    print_table(rows, text_columns=3)
    for domain in dict.fromkeys(domain for domain, _, _ in pairs):
        print(f"The costs of {domain} are {'/'.join(PAIRED_OBJECTIVES[domain])}.")
    print()


def print_findings(folder: Path) -> None:
    """Print whether each finding of the published tables that the config names holds."""
    summary = load_summary(folder)
    for name in summary.published:
        comparison = compare(name, load_results(folder))
        print(f"{comparison.table.title}:")
        for statement, verdict in comparison.verdicts():
            print(f"  {statement} {verdict.word.capitalize()}: {verdict.evidence}")
        print()
    for sentence in describe_scale(summary.scale):
        print(sentence)
