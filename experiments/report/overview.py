"""The sections that span all instances."""

import math

import pandas as pd

from experiments import statistics
from experiments.report import comparisons
from experiments.report.charts import box_plot, line_chart
from experiments.report.comparisons import Tested
from experiments.report.sections import Block, Note, Section
from experiments.report.setup import spell_out
from experiments.report.tables import Table, count, number_cells, text_cells
from experiments.statistics.run_time import sized_runs

_POINTS = "On each instance the eight lowest medians earn 10, 8, 6, 5, 4, 3, 2 and 1; ties share."


def sections(results: pd.DataFrame, tested: list[Tested], holm: bool) -> list[Section]:
    """Return the sections in their order. One that does not apply has no blocks."""
    return [
        Section("Ranking", _ranking(statistics.medians(results), len(tested))),
        Section("Results", comparisons.across_instances(tested, holm)),
        Section("Run time", _run_time(results)),
        Section("Against CHeSC 2011", _chesc(statistics.rank_against_chesc(results))),
    ]


def _ranking(medians: pd.DataFrame, instances: int) -> list[Block]:
    if len(medians.columns) < 2:
        return []
    if medians.empty:
        return [Note("No instance has a good run of every method, so there is no ranking.")]
    points = statistics.formula_one(medians)
    ranks, normalised = statistics.mean_ranks(medians), statistics.normalise(medians)
    order = sorted(medians, key=lambda method: (-round(points[method].sum(), 9), ranks[method]))
    by_domain = points[order].groupby(level="domain", sort=False).sum().T
    columns = [
        ("Method", text_cells(order)),
        ("Formula 1", number_cells(points[order].sum().tolist(), decimals=2, best="max")),
        ("Mean rank", number_cells(ranks[order].tolist(), decimals=2, best="min")),
        ("Normalised", number_cells(normalised[order].mean().tolist(), decimals=3, best="min")),
    ]
    if len(by_domain.columns) > 1:
        columns += [
            (domain, number_cells(by_domain[domain].tolist(), decimals=2, best="max"))
            for domain in by_domain
        ]
    caption = f"Ranking on {count(len(medians), 'instance')}"
    blocks: list[Block] = [Table.from_columns(caption, columns, _ranking_note(medians, instances))]
    if len(medians) > 1:
        spread = {method: normalised[method].to_numpy() for method in order}
        axis = "0 is an instance's best median, 1 its worst"
        blocks.append(box_plot("Normalised medians", axis, spread, linear=True))
    return blocks


def _ranking_note(medians: pd.DataFrame, instances: int) -> str:
    note = f"{_POINTS} Normalised is the mean of the medians, each scaled from 0 (best) to 1."
    if not math.isnan(p_value := statistics.friedman(medians)):
        note += f" Friedman's test of the ranks: p = {p_value:.3g}."
    if len(medians) < instances:
        note += f" Left out, for want of a method: {count(instances - len(medians), 'instance')}."
    return note


def _run_time(results: pd.DataFrame) -> list[Block]:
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
        best_first = [methods[index] for index in fit["a"].to_numpy().argsort()]
        caption = "Mean time of the solved runs"
        blocks.append(line_chart(caption, ("size", "seconds"), lines, best_first))
    return blocks


def _chesc(contests: pd.DataFrame) -> list[Block]:
    blocks: list[Block] = []
    for heuristics, table in contests.groupby(level="heuristics", sort=False):
        table = table.droplevel("heuristics").dropna(axis="columns", how="all")
        table["place"] = _shared_places(table)
        own = table.xs("", level="entrant").sort_values("total", ascending=False, kind="stable")
        note = (
            f"Each method enters alone against the 20 entrants. {_POINTS} The entrants' medians "
            "are of 31 runs of 600 s on the organisers' machine, with the classic heuristics."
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
