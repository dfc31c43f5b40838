"""What a published table is: its figures, which runs stand for its methods, and its findings."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from experiments.statistics.samples import Sample

if TYPE_CHECKING:
    from experiments.published.comparison import Comparison


class Verdict(NamedTuple):
    """Whether a finding holds, or None if the runs cannot tell, and the figures that say so."""

    holds: bool | None
    evidence: str

    @property
    def word(self) -> str:
        """The verdict in a report's words."""
        return {True: "holds", False: "does not hold", None: "not tested"}[self.holds]


class Entrant(NamedTuple):
    """One of an experiment's methods, as it ran on one instance."""

    method: str
    parameters: dict[str, Any]
    options: dict[str, object]

    def part(self, key: str, default: str) -> str:
        """Return the name of its selection or acceptance."""
        given = self.parameters.get(key, default)
        return str(given.get("use") if isinstance(given, dict) else given).lower()

    def selection(self) -> str | None:
        """Return what the papers call the selection of a single-stage method."""
        is_single = self.method == "single_stage"
        return SELECTIONS.get(self.part("selection", "simple_random")) if is_single else None


SELECTIONS = {
    "simple_random": "SR",
    "random_descent": "RD",
    "random_permutation": "RP",
    "random_permutation_descent": "RPD",
    "choice_function": "CF",
    "greedy": "GR",
    "tabu": "TABU",
}
Check = Callable[["Comparison"], Verdict]


def benchmark_with_hyflex_costs(sample: Sample) -> tuple[str, str] | None:
    """Return the domain and the name of a benchmark that is costed as in Java HyFlex."""
    entry = sample.benchmark
    return (entry.domain, entry.name) if entry and sample.has_hyflex_costs else None


@dataclass(frozen=True)
class PublishedTable:
    """A table of a paper.

    Attributes
    ----------
    conditions
        How the paper's figures were measured.
    figures
        Gives them by domain, instance and algorithm: an `average`, and perhaps a `deviation`.
    findings
        A check for each statement.
    algorithm
        Gives the paper's name for a method. A label that is one of those names comes first.
    instance
        Gives the paper's domain and name for an instance, or None if it is not comparable.
    measure, average
        A figure for each run, of which lower is better, and "mean" or "median" over the runs.
    layout
        Gives the table that the report shows, if that is not a row for each figure.
    """

    title: str
    conditions: str
    findings: Mapping[str, Check]
    figures: Callable[[], pd.DataFrame] | None = None
    algorithm: Callable[[Entrant], str | None] = field(default=lambda entrant: None)
    instance: Callable[[Sample], tuple[str, str] | None] = benchmark_with_hyflex_costs
    measure: Callable[[Sample], np.ndarray] = field(default=lambda sample: sample.costs)
    average: str = "mean"
    layout: Callable[["Comparison"], pd.DataFrame] | None = None
