"""Each of some methods as the 21st entrant of CHeSC 2011, and against TS-ILS's medians."""

import argparse
from collections.abc import Iterator

import pandas as pd

from benchmarks.measuring import show
from benchmarks.methods import studies
from benchmarks.methods.chesc_instances import chesc_entries
from experiments.published.figures import read_figures
from experiments.statistics import chesc_medians, formula_one
from experiments.statistics.samples import TOLERANCE, benchmark_medians

COLUMNS = ("Domain", "Instance", "Median", "Best entrant", "TS-ILS", "Points")
US = "ours"


def instance_rows(medians: pd.Series, points: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    field, rival = chesc_medians(), read_figures("ts_ils_medians")["median"]
    matched = 0
    for instance, median in medians.items():
        theirs = rival[(*instance, "TS-ILS")]
        matched += median <= theirs * (1 + TOLERANCE)
        figures = (f"{cost:.8g}" for cost in (median, field.loc[instance].min(), theirs))
        yield *instance, *figures, points.loc[instance, US]
    yield "", "At or below TS-ILS", f"{matched} of {len(medians)}", "", "", ""


def score_rows(points: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    table = points.groupby(level="domain", sort=False).sum()
    table.loc["all"] = table.sum()
    for name, row in table.round(9).iterrows():
        others = row.drop(US)
        yield name, row[US], 1 + (others > row[US]).sum(), others.idxmax(), others.max()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--methods", "--method", nargs="+", type=studies.method_entry)
    studies.add_options(parser, seconds=10, runs=5, slots="12345")
    options = parser.parse_args()
    instances = chesc_entries(tuple(options.domains), options.slots)
    results = studies.run(instances, options.methods or ["auto"], options)
    for method, column in benchmark_medians(results).items():
        medians = column.dropna()
        points = formula_one(chesc_medians().loc[medians.index].assign(**{US: medians}))
        show(f"{method}, {studies.describe(options)}", COLUMNS, instance_rows(medians, points))
        columns = ("Domain", "Points", "Place", "Best entrant", "Its points")
        show(f"{method}: Formula 1 points", columns, score_rows(points))


if __name__ == "__main__":
    main()
