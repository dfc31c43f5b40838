"""An experiment's runs, under the names of a published table."""

import functools
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from experiments.published.figures import KEYS
from experiments.published.names import find_table
from experiments.published.table import Entrant, PublishedTable, Verdict
from experiments.statistics.samples import Sample, samples

_COLUMNS = [*KEYS, "label", "heuristics", "value", "steps", "cpu_seconds"]


@dataclass
class Comparison:
    """A table, its `figures`, and a row for each of our `runs` that belongs beside it."""

    table: PublishedTable
    figures: pd.DataFrame
    runs: pd.DataFrame

    @functools.cached_property
    def ours(self) -> pd.DataFrame:
        """Our averages: a row for each instance, and a column for each algorithm."""
        return _by_algorithm(self.runs.groupby(KEYS, sort=False)["value"].agg(self.table.average))

    @functools.cached_property
    def theirs(self) -> pd.DataFrame:
        """The paper's averages, likewise."""
        return _by_algorithm(self.figures["average"])

    def among(self, *algorithms: str) -> pd.DataFrame:
        """Return our averages of some algorithms, on the instances where all of them ran."""
        return self.ours.reindex(columns=list(algorithms)).dropna()

    def verdicts(self) -> list[tuple[str, Verdict]]:
        """Return each finding with its verdict."""
        nothing = Verdict(None, "no run is of this table's methods and instances.")
        findings = self.table.findings.items()
        return [(text, nothing if self.runs.empty else check(self)) for text, check in findings]

    def side_by_side(self) -> pd.DataFrame:
        """Return our figures beside the paper's. Calls tell a slow run from a poor method."""
        if self.table.layout:
            return self.table.layout(self)
        cells = self.runs.groupby(KEYS, sort=False)
        averages = cells["value"].agg(self.table.average)
        theirs = self.figures.reindex(averages.index)
        columns = {
            "Label": cells["label"].first(),
            "Ours": averages,
            "Our deviation": cells["value"].std(),
            "Published": theirs["average"],
            "Its deviation": theirs.get("deviation"),
            "Runs": cells.size(),
            "Calls": cells["steps"].mean().round(),
            "Processor seconds": cells["cpu_seconds"].mean(),
        }
        table = pd.DataFrame(columns).dropna(subset="Published").dropna(axis="columns", how="all")
        return table.rename_axis(["Domain", "Instance", "Method"]).reset_index()


def compare(name: str, results: pd.DataFrame) -> Comparison:
    """Set the results of an experiment beside the published table of a name."""
    table = find_table(name)
    none = pd.DataFrame(columns=[*KEYS, "average"]).set_index(KEYS)
    figures = table.figures() if table.figures else none
    names = {_plain(each): each for each in figures.index.unique("algorithm")}
    listed = set(figures.index.droplevel("algorithm"))
    cells: dict[tuple[str, str, str], pd.DataFrame] = {}
    for sample in samples(results):
        instance = table.instance(sample)
        if instance is None or (listed and instance not in listed):
            continue
        runs = sample.runs.assign(value=table.measure(sample), heuristics=sample.heuristics)
        runs = runs.assign(domain=instance[0], instance=instance[1])
        for label, algorithm in _algorithms(table, names, sample):
            own = runs.iloc[sample.methods[label]].assign(algorithm=algorithm, label=label)
            cells.setdefault((*instance, algorithm), own[_COLUMNS])
    runs = pd.concat(cells.values()) if cells else pd.DataFrame(columns=_COLUMNS)
    return Comparison(table, figures, runs.reset_index(drop=True))


def _algorithms(
    table: PublishedTable, names: dict[str, str], sample: Sample
) -> Iterator[tuple[str, str]]:
    """Yield labels with the paper's names for them. Of several for one name, the first counts."""
    found = {}
    for label, positions in sample.methods.items():
        run = sample.runs.iloc[positions[0]]
        entrant = Entrant(run["method"], json.loads(run["parameters"]), sample.options)
        found[label] = table.algorithm(entrant)
    # A built-in method's own name is no claim to be the paper's: its settings decide.
    methods = dict(sample.runs[["hyper_heuristic", "method"]].to_numpy())
    claims = {x: names[_plain(x)] for x in found if _plain(x) in names and x != methods[x]}
    yield from claims.items()
    yield from ((label, name) for label, name in found.items() if name and label not in claims)


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]", "", name.lower())


def _by_algorithm(values: pd.Series) -> pd.DataFrame:
    return values.astype(float).unstack("algorithm").reindex(values.index.droplevel(-1).unique())
