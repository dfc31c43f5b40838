"""Putting the report together, and writing its three files."""

from collections.abc import Iterator
from pathlib import Path

import jinja2
import pandas as pd

from experiments.record.results import load_results, load_summary
from experiments.record.schema import database_path
from experiments.report import export, overview, setup
from experiments.report.instances import instance_section
from experiments.report.sections import Section
from experiments.report.tables import Table, count
from experiments.statistics.pairwise import compare
from experiments.statistics.samples import samples
from hyflex import files

# Beyond this many instances their sections start folded, so that the page opens at once.
_MOST_UNFOLDED = 3


def write_report(folder: str | Path, *, holm: bool = False) -> Path:
    """Write report.html, tables.tex and tables.md beside results.db, and return the first.

    Parameters
    ----------
    folder
        The output folder of an experiment, which need not be finished.
    holm
        Adjust each instance's pairwise tests by Holm's method.
    """
    record = database_path(folder)
    page = record.with_name("report.html")
    files.check_writable(page)
    results, summary = load_results(record), load_summary(record)
    tested = [(sample, compare(sample, holm=holm)) for sample in samples(results)]
    sections = [
        *overview.sections(results, tested, holm),
        setup.failures(results),
    ]
    instances = [instance_section(record, sample, tests, holm) for sample, tests in tested]
    html = _template().render(
        name=summary.name,
        extent=_extent(results),
        warnings=list(_warnings(results, summary.planned_runs)),
        sections=[section for section in sections if section.blocks],
        instances=instances,
        unfolded=len(instances) <= _MOST_UNFOLDED,
        setup=setup.methods_and_machines(results),
        config=summary.config,
    )
    tables = _tables([*sections, *instances])
    files.write_text(record.with_name("tables.tex"), export.to_latex(tables))
    files.write_text(record.with_name("tables.md"), export.to_markdown(tables))
    files.write_text(page, html)
    return page


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("experiments.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template("page.jinja")


def _tables(sections: list[Section]) -> list[Table]:
    return [block for section in sections for block in section.blocks if isinstance(block, Table)]


def _extent(results: pd.DataFrame) -> str:
    methods = count(results["hyper_heuristic"].nunique(), "method")
    instances = count(len(results[["domain", "instance"]].drop_duplicates()), "instance")
    return f"{count(len(results), 'run')} of {methods} on {instances}"


def _warnings(results: pd.DataFrame, planned_runs: int) -> Iterator[str]:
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
