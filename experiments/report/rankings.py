"""The rankings across instances: by cost, and by time where runs were solved."""

import math
from functools import partial

import pandas as pd

from experiments import statistics
from experiments.report.charts.boxes import draw_boxes
from experiments.report.charts.critical import draw_critical
from experiments.report.charts.sheet import Chart
from experiments.report.names import Names
from experiments.report.sections import Block, Note
from experiments.report.tables import Table, count, number_cells, text_cells
from experiments.statistics.samples import Sample

POINTS = "On each instance the eight lowest medians earn 10, 8, 6, 5, 4, 3, 2 and 1; ties share."
_MOST_KEYS_EXPLAINED = 8
_BY_TIME = (
    "These are the instances on which a run reached the target or the lower bound. Time is steps "
    "under a budget of steps. An unsolved median ranks behind all solved ones, by its cost."
)


def rankings(results: pd.DataFrame, samples: list[Sample], names: Names) -> list[Block]:
    """Return the ranking by cost, as CHeSC 2011 made it, and that by time if it applies."""
    by_cost = statistics.medians(results, by="cost")
    if len(by_cost.columns) < 2:
        return []
    if by_cost.empty:
        return [Note("No instance has a good run of every method, so there is no ranking.")]
    left_out = count(len(samples) - len(by_cost), "instance")
    note = f"Left out, for want of a method: {left_out}." if len(by_cost) < len(samples) else ""
    tables: list[Block] = [_table(by_cost, "cost", note)]
    charts = _charts(by_cost, "cost", names)
    timed = [(sample.domain, sample.instance) for sample in samples if sample.measure != "cost"]
    if by_cost.index.isin(timed).any():
        by_time = statistics.medians(results, by="time")
        by_time = by_time[by_time.index.isin(timed)]
        tables.append(_table(by_time, "time", _BY_TIME))
        charts += _charts(by_time, "time", names)
    keyed = [method for method in by_cost if names.in_chart(method) != method]
    text = names.explain(keyed, always=True)
    text = "a label's key stands for it: see Setup." if len(keyed) > _MOST_KEYS_EXPLAINED else text
    key = [Note(f"In the charts, {text}")] if keyed else []
    return [*tables, *charts, *key]


def _table(medians: pd.DataFrame, measure: str, remark: str) -> Table:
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
    note = f"{POINTS} Normalised is the mean of the medians, each scaled from 0 (best) to 1."
    if not math.isnan(p_value := statistics.friedman(medians)):
        note += f" Friedman's test of the ranks: p = {p_value:.3g}."
    caption = f"Ranking on {count(len(medians), 'instance')}, by median {measure}"
    table = Table.from_columns(caption, columns, f"{note} {remark}".strip())
    table.name = f"ranking by {measure}"
    return table


def _charts(medians: pd.DataFrame, measure: str, names: Names) -> list[Block]:
    ranks = statistics.mean_ranks(medians).sort_values(kind="stable")
    difference = statistics.critical_difference(medians)
    note = "Friedman's test finds no difference at 95%, so one bar joins all methods."
    if math.isfinite(difference):
        note = (
            "A bar joins methods that Nemenyi's post-hoc test does not tell apart at 95%: their "
            f"mean ranks differ by less than the critical difference (CD) of {difference:.2f}."
        )
    draw = partial(draw_critical, names.for_chart(ranks.to_dict()), difference)
    caption = f"Critical differences, by median {measure}"
    charts: list[Block] = [Chart(f"critical difference {measure}", caption, draw, note)]
    if len(medians) > 1:
        normalised = statistics.normalise(medians)
        spread = names.for_chart({method: normalised[method].to_numpy() for method in ranks.index})
        draw = partial(draw_boxes, spread, "0 is an instance's best median, 1 its worst", "linear")
        charts.append(Chart(f"box normalised {measure}", f"Normalised medians of {measure}", draw))
    return charts
