"""Putting the report together, and writing its files."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TypeVar

import jinja2
import pandas as pd

from experiments.record.changes import describe_starvation
from experiments.record.derived import replace_report
from experiments.record.results import load_defaults, load_results, load_summary
from experiments.record.schema import database_path, reading
from experiments.report import export, overview, published, setup
from experiments.report.anytime import Anytime
from experiments.report.charts.sheet import Chart
from experiments.report.instances import instance_section
from experiments.report.names import Names, Slugs
from experiments.report.sections import Section
from experiments.report.tables import Table, count
from experiments.statistics.pairwise import compare
from experiments.statistics.samples import samples
from hyflex import files

# Beyond this many instances their sections start folded, so that the page opens at once.
_MOST_UNFOLDED = 3
_MOST_WITH_FIGURES = 20
_FORMATS = ("pdf", "svg")

Kind = TypeVar("Kind")


def write_report(folder: str | Path, *, holm: bool = False, all_figures: bool = False) -> Path:
    """Write report.html, the tables and the figures beside results.db, and return the first.

    Parameters
    ----------
    folder
        The output folder of an experiment, which need not be finished.
    holm
        Adjust each instance's pairwise tests by Holm's method.
    all_figures
        Write each instance's charts as files even if there are more than 20 instances.
    """
    record = database_path(folder)
    page = record.with_name("report.html")
    files.check_writable(page)
    results, summary = load_results(record), load_summary(record)
    tested = [(sample, compare(sample, holm=holm)) for sample in samples(results)]
    names = Names(results["hyper_heuristic"])
    anytime = Anytime(names, {method for sample, _ in tested for method in sample.methods})
    instances = [instance_section(record, each, anytime, names, holm) for each in tested]
    sections = overview.sections(results, tested, anytime.charts(), names, holm)
    sections = [published.section(results, summary), *sections]
    sections.append(setup.failures(results))
    conditions = setup.methods_and_machines(results, load_defaults(record), names)

    has_all_figures = all_figures or len(instances) <= _MOST_WITH_FIGURES
    slugs = Slugs()
    contents = _figures(sections, slugs, _FORMATS)
    contents |= _figures(instances, slugs, _FORMATS if has_all_figures else ())
    contents |= export.table_files(_blocks([*sections, *instances, conditions], Table))
    contents[page.name] = (
        _template()
        .render(
            name=summary.name,
            extent=_extent(results),
            has_all_figures=has_all_figures,
            warnings=[
                *published.describe_scale(summary.scale),
                *_warnings(record, results, summary.planned_runs),
            ],
            sections=[section for section in sections if section.blocks],
            instances=instances,
            unfolded=len(instances) <= _MOST_UNFOLDED,
            setup=conditions,
            config=summary.config,
        )
        .encode(errors="replace")
    )
    replace_report(record.parent, contents)
    return page


def _figures(sections: list[Section], slugs: Slugs, formats: Sequence[str]) -> dict[str, bytes]:
    """Draw the charts for the page, and return them as files too."""
    contents = {}
    for chart in _blocks(sections, Chart):
        chart.name = slugs.new(chart.name)
        for suffix, content in chart.render(formats).items():
            contents[f"figures/{chart.name}.{suffix}"] = content
    return contents


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("experiments.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.jinja")


def _blocks(sections: list[Section], kind: type[Kind]) -> list[Kind]:
    return [block for section in sections for block in section.blocks if isinstance(block, kind)]


def _extent(results: pd.DataFrame) -> str:
    methods = count(results["hyper_heuristic"].nunique(), "method")
    instances = count(len(results[["domain", "instance"]].drop_duplicates()), "instance")
    return f"{count(len(results), 'run')} of {methods} on {instances}"


def _warnings(record: Path, results: pd.DataFrame, planned_runs: int) -> Iterator[str]:
    """Yield what a reader must know before trusting the figures."""
    good = results[results["status"] == "ok"]
    if len(results) < planned_runs:
        yield f"Unfinished: {len(results):,} of {count(planned_runs, 'run')} have ended."
    if len(good) < len(results):
        yield f"{count(len(results) - len(good), 'run')} failed. No figure includes a failed run."
    if infeasible := int((~good["feasible"]).sum()):
        yield f"{count(infeasible, 'run')} ended with an infeasible solution."
    if good["versions"].nunique() > 1:
        yield "The runs were made with different software versions: see Setup."
    with reading(record) as connection:
        yield from (f"{message}." for message in describe_starvation(connection))
