"""The sections that span all instances."""

from functools import partial

import pandas as pd

from experiments import statistics
from experiments.report import comparisons
from experiments.report.charts.lines import Panel, draw_lines
from experiments.report.charts.sheet import Chart
from experiments.report.comparisons import Tested
from experiments.report.names import Names
from experiments.report.rankings import POINTS, rankings
from experiments.report.sections import Block, Section
from experiments.report.setup import spell_out
from experiments.report.tables import Table, number_cells, text_cells
from experiments.statistics.run_time import sized_runs


def sections(
    results: pd.DataFrame, tested: list[Tested], anytime: list[Block], names: Names, holm: bool
) -> list[Section]:
    """Return the sections in their order. One that does not apply has no blocks."""
    return [
        Section("Ranking", rankings(results, [sample for sample, _ in tested], names) + anytime),
        Section("Results", comparisons.across_instances(tested, names, holm)),
        Section("Run time", _run_time(results, names)),
        Section("Against CHeSC 2011", _chesc(statistics.rank_against_chesc(results))),
    ]


def _run_time(results: pd.DataFrame, names: Names) -> list[Block]:
    fits, runs = statistics.fit_run_time(results), sized_runs(results)
    blocks: list[Block] = []
    for (domain, options), fit in fits.groupby(level=["domain", "options"], sort=False):
        title = domain if options == "{}" else f"{domain} ({spell_out(options)})"
        methods = fit.index.get_level_values("hyper_heuristic").tolist()
        columns = [
            ("Method", text_cells(methods)),
            ("a", number_cells(fit["a"].tolist(), 4, best="min")),
            ("RMSE", number_cells(fit["rmse"].tolist(), 4)),
            *((name.title(), text_cells(fit[name])) for name in ("sizes", "solved", "unsolved")),
        ]
        note = "Milliseconds to the target = a · n for size n, fitted to the solved runs only."
        blocks.append(Table.from_columns(f"{title}: run time against size", columns, note))
        solved = runs[(runs["domain"] == domain) & (runs["options"] == options) & runs["solved"]]
        means = solved.groupby(["hyper_heuristic", "size"])["seconds"].mean()
        lines = {each: (means[each].index.to_numpy(), means[each].to_numpy()) for each in methods}
        best_first = [names.in_chart(methods[index]) for index in fit["a"].to_numpy().argsort()]
        draw = partial(draw_lines, [Panel(names.for_chart(lines), "seconds")], "size", best_first)
        name = f"convergence time by size {title}"
        blocks.append(Chart(name, "Mean time of the solved runs", draw))
    return blocks


def _chesc(contests: pd.DataFrame) -> list[Block]:
    blocks: list[Block] = []
    for heuristics, table in contests.groupby(level="heuristics", sort=False):
        table = table.droplevel("heuristics").dropna(axis="columns", how="all")
        table["place"] = _shared_places(table)
        own = table.xs("", level="entrant").sort_values("total", ascending=False, kind="stable")
        note = (
            f"Each method enters alone against the 20 entrants. {POINTS} The entrants' medians "
            "are of 31 runs of 600 s on the organisers' machine, with the Java heuristics."
        )
        if len(own) > 1:
            blocks.append(_standings(f"Places with {heuristics} heuristics", own, note))
        leader = own.index[0]
        field = table.loc[leader].rename(index={"": f"{leader} (this experiment)"})
        blocks.append(_standings(f"The field with {leader}, {heuristics} heuristics", field, note))
    return blocks


def _shared_places(table: pd.DataFrame) -> list[str]:
    """Return places such as "10–21", so that one of the last is not taken for the tenth."""
    ties = table.groupby(["hyper_heuristic", "place"])["total"].transform("size")
    return [
        f"{place}–{place + tied - 1}" if tied > 1 else str(place)
        for place, tied in zip(table["place"], ties, strict=True)
    ]


def _standings(caption: str, table: pd.DataFrame, note: str) -> Table:
    columns = [
        ("Method", text_cells(table.index)),
        ("Place", text_cells(table["place"])),
        ("Instances", text_cells(table["instances"])),
        ("Points", number_cells(table["total"].tolist(), decimals=2, best="max")),
    ]
    domains = table.columns.drop(["place", "instances", "total"])
    columns += [(name, number_cells(table[name].tolist(), decimals=2)) for name in domains]
    return Table.from_columns(caption, columns, note)
