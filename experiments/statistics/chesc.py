"""Ranking against the twenty entrants of the Cross-domain Heuristic Search Challenge 2011.

chesc2011_medians.csv holds the organisers' figures: medians of 31 runs of 600 s on their machine.
"""

import csv
from collections import defaultdict
from importlib import resources

import pandas as pd

from experiments.statistics.rankings import formula_one
from experiments.statistics.samples import Sample, by_instance, samples

_KEYS = ["heuristics", "hyper_heuristic", "entrant"]


def chesc_medians() -> pd.DataFrame:
    """Return the published medians: a row for each of 30 instances, a column for each entrant."""
    source = resources.files("experiments.statistics") / "chesc2011_medians.csv"
    rows: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    # Not pandas' reader, which may miss the last bit: ties in the published totals rest on it.
    for row in csv.DictReader(source.read_text(encoding="utf-8").splitlines()):
        rows[row["domain"], row["instance"]][row["algorithm"]] = float(row["median"])
    return by_instance(rows)


def rank_against_chesc(results: pd.DataFrame) -> pd.DataFrame:
    """Enter each method alone into the field, on the competition's instances that it ran.

    Returns
    -------
    A row for each of the 21 `entrant`s in each method's contest, the winner first, with its
    `place`, its `total` and its points per domain, and the number of `instances`. Runs with
    different sets of `heuristics` make separate contests. The method's own entrant is "".
    """
    field = chesc_medians()
    contests: dict[tuple[str, str], dict[tuple[str, str], float]] = defaultdict(dict)
    for sample in filter(is_comparable, samples(results)):
        assert sample.benchmark is not None
        instance = sample.benchmark.domain, sample.benchmark.name
        for method, median in zip(sample.methods, sample.medians(sample.costs), strict=True):
            contests[sample.heuristics, method].setdefault(instance, median)
    if not contests:
        return pd.DataFrame(columns=[*_KEYS, "place", "total", "instances"]).set_index(_KEYS)
    tables = {key: _contest(field, own) for key, own in contests.items()}
    return pd.concat(tables, names=_KEYS)


def is_comparable(sample: Sample) -> bool:
    """Tell whether this is one of the competition's instances, costed as it was there."""
    return bool(sample.benchmark and sample.benchmark.chesc_slot and sample.has_hyflex_costs)


def _contest(field: pd.DataFrame, own: dict[tuple[str, str], float]) -> pd.DataFrame:
    medians = field.loc[list(own)].assign(**{"": list(own.values())})
    table = formula_one(medians).groupby(level="domain", sort=False).sum().T
    # Shared points are thirds and sevenths too, so equal totals may differ in the last bit.
    total = table.sum(axis="columns").round(9)
    table.insert(0, "place", total.rank(method="min", ascending=False).astype(int))
    table.insert(1, "total", total)
    table.insert(2, "instances", len(own))
    return table.sort_values("place", kind="stable")
