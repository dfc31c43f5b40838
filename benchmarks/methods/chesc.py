"""One method as the 21st entrant of CHeSC 2011, and against TS-ILS's published medians."""

import argparse
from collections.abc import Iterator

import pandas as pd

from benchmarks.measuring import show
from benchmarks.methods import contests
from benchmarks.methods.chesc_instances import DOMAINS, chesc_entries, published
from experiments.statistics.chesc import chesc_medians
from experiments.statistics.rankings import formula_one

COLUMNS = ("Domain", "Instance", "Median", "Best entrant", "TS-ILS", "Points")
US = "ours"


def instance_rows(options: argparse.Namespace, points: list[pd.DataFrame]) -> Iterator[tuple]:
    """Run each instance, and append all entrants' points on it."""
    field, rival = chesc_medians(), published("ts_ils_medians.csv", "TS-ILS")
    instances = chesc_entries(tuple(options.domains))
    matched = 0
    for entry, costs in contests.medians(instances, {US: (options.method, {})}, options):
        entrants = field.loc[[(entry.domain, entry.name)]]
        points.append(formula_one(entrants.assign(**costs)))
        theirs = float(rival[entry.domain, entry.chesc_slot]["median"])
        matched += costs[US] <= theirs * (1 + 1e-9)
        figures = (f"{cost:.8g}" for cost in (costs[US], entrants.min(axis=None), theirs))
        yield entry.domain, entry.name, *figures, points[-1][US].item()
    yield "", "At or below TS-ILS", f"{matched} of {len(instances)}", "", "", ""


def score_rows(points: pd.DataFrame) -> Iterator[tuple[object, ...]]:
    table = points.groupby(level="domain", sort=False).sum()
    table.loc["all"] = table.sum()
    for name, row in table.round(9).iterrows():
        others = row.drop(US)
        yield name, row[US], 1 + (others > row[US]).sum(), others.idxmax(), others.max()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--domains", nargs="+", default=DOMAINS, choices=DOMAINS)
    contests.add_options(parser, seconds=10, runs=5)
    options = parser.parse_args()
    points: list[pd.DataFrame] = []
    show(f"{options.method}, {contests.describe(options)}", COLUMNS, instance_rows(options, points))
    columns = ("Domain", "Points", "Place", "Best entrant", "Its points")
    show("Formula 1 points", columns, score_rows(pd.concat(points)))


if __name__ == "__main__":
    main()
