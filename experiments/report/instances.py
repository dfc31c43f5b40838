"""An instance's section: its figures, tests and charts."""

import json
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from experiments.record.results import load_heuristic_counts, load_learned, load_traces
from experiments.report import comparisons
from experiments.report.anytime import Anytime
from experiments.report.charts.boxes import draw_boxes
from experiments.report.charts.sheet import Chart
from experiments.report.convergence import convergence
from experiments.report.learning import learned, utilisation
from experiments.report.names import Names
from experiments.report.pictures import picture
from experiments.report.sections import Block, Section
from experiments.report.tables import Cell, Table, count, format_number, number_cells, text_cells
from experiments.statistics.samples import Sample
from experiments.statistics.summary import paired_costs, summarise_sample

Column = tuple[str, list[Cell]]


def instance_section(
    record: Path, tested: comparisons.Tested, anytime: Anytime, names: Names, holm: bool
) -> Section:
    """Return all that the report says of one instance. Its details are read only now."""
    sample, tests = tested
    where = record, sample.domain, sample.instance
    title, methods = f"{sample.domain} {sample.instance}", list(sample.methods)
    best_first = [methods[index] for index in np.argsort(sample.median_scores(), kind="stable")]
    figures = pd.DataFrame.from_dict(summarise_sample(sample), orient="index")
    counts = load_heuristic_counts(*where)
    measure = comparisons.MEASURES[sample.measure]

    blocks: list[Block] = [_costs(f"{title}: cost", sample, figures)]
    if sample.has_goal:
        caption = f"{title}: {comparisons.MEASURES[sample.clock]}"
        blocks.append(_efforts(caption, sample.clock, figures))
    draw = partial(draw_boxes, names.for_chart(sample.by_method(sample.values)), measure)
    blocks.append(Chart(f"box {title}", f"Each run's {measure}", draw))
    traces = load_traces(*where)
    anytime.add(sample, traces)
    blocks += convergence(sample, traces, best_first, names)
    usage = utilisation(title, counts, best_first, names)
    blocks += usage[:1]
    blocks += picture(*where)
    if len(methods) > 1:
        blocks.append(comparisons.matrix(f"{title}: tests of {measure}", methods, tests, holm))
    blocks += usage[1:]
    blocks += learned(sample, load_learned(*where), counts, best_first)
    remark = f"{count(len(sample.runs), 'run')}, best cost {format_number(sample.costs.min(), 10)}"
    return Section(title, blocks, remark)


def _costs(caption: str, sample: Sample, figures: pd.DataFrame) -> Table:
    columns = [("Method", text_cells(figures.index)), ("Runs", text_cells(figures["runs"]))]
    if (figures["feasible"] < figures["runs"]).any():
        columns.append(("Feasible", text_cells(figures["feasible"])))
    spread = dict(_spread(figures, "{}", 6))
    for row, costs in enumerate(paired_costs(sample).values()):
        for name, text in costs.items():
            spread[name.title()][row].text = text
    columns += spread.items()
    columns += _objectives(sample)
    if sample.best_known:
        columns += [
            ("Mean gap %", number_cells(figures["mean_gap"].tolist(), decimals=2)),
            ("Best gap %", number_cells(figures["best_gap"].tolist(), decimals=2)),
            ("At best known", text_cells(figures["at_best_known"])),
        ]
    columns.append(("Mean steps", number_cells(figures["steps"].tolist(), decimals=0)))
    return Table.from_columns(caption, columns, _conditions(sample))


def _efforts(caption: str, clock: str, figures: pd.DataFrame) -> Table:
    rates = (100 * figures["success_rate"]).tolist()
    columns = [
        ("Method", text_cells(figures.index)),
        ("Solved %", number_cells(rates, decimals=1, best="max")),
        *_spread(figures, f"{{}}_{clock}_to_target", 4),
    ]
    note = "The median is of all runs. The other figures are of the solved runs only."
    return Table.from_columns(caption, columns, note)


def _spread(figures: pd.DataFrame, pattern: str, digits: int) -> list[Column]:
    def cells(name: str, digits: int, best: str = "min") -> Column:
        return name.title(), number_cells(figures[pattern.format(name)].tolist(), digits, best=best)

    deviation = cells("deviation", 3, best="")
    return [cells("mean", digits), deviation, cells("median", digits), cells("best", digits)]


def _objectives(sample: Sample) -> list[Column]:
    """Return the named parts of each method's best cost, if it has several."""
    best = [runs[sample.costs[runs].argmin()] for runs in sample.methods.values()]
    parts = [json.loads(text) for text in sample.runs["objectives"].iloc[best]]
    names = list(parts[0]) if len(parts[0]) > 1 else []
    return [
        (f"Best's {name}", [Cell(_show(part.get(name, ""))) for part in parts]) for name in names
    ]


def _show(value: object) -> str:
    return format_number(value) if isinstance(value, float) else str(value)


def _conditions(sample: Sample) -> str:
    limits = {
        **{"budget_seconds": "{} s", "budget_cpu_seconds": "{} s of processor time"},
        **{"budget_steps": "{} steps", "target": "a cost of {}"},
    }
    budget = [
        wording.format(format_number(sample.first[column], 10))
        for column, wording in limits.items()
        if pd.notna(sample.first[column])
    ]
    if pd.notna(patience := sample.first["patience"]):
        budget.append(f"{patience.replace('s', ' s', 1)} without a new best")
    sentences = [f"Runs end at {' or '.join(budget)}."] if budget else []
    if options := ", ".join(f"{key}={value}" for key, value in sample.options.items()):
        sentences.append(f"Options: {options}.")
    if known := sample.best_known:
        value = known.text if known.cost is None else format_number(known.cost, 10)
        sentences.append(f"Best known: {value} ({known.source}).")
    return " ".join(sentences)
