"""Kinds of finding that several papers have."""

from collections.abc import Iterable, Sequence

import pandas as pd

from experiments.published.table import Verdict
from experiments.statistics import chesc_medians, formula_one, mean_ranks

_MOST_LISTED = 8


def lacking(*algorithms: str) -> Verdict:
    """Return the verdict on a finding for which the runs are missing."""
    return Verdict(None, f"it needs runs of {listing(algorithms)} on its instances.")


def listing(names: Iterable[object]) -> str:
    """Return some names as a text, with a long list cut short."""
    texts = [str(name) for name in names]
    more = f" and {len(texts) - _MOST_LISTED} more" if len(texts) > _MOST_LISTED else ""
    return ", ".join(texts[:_MOST_LISTED]) + more


def tally(is_met: pd.Series, share: float = 1.0) -> Verdict:
    """Return whether something is so on a share of the instances, and name the exceptions."""
    missed = [instance for (_, instance), met in is_met.items() if not met]
    evidence = f"so on {is_met.sum()} of the {len(is_met)} instances that were run"
    evidence += f"; not on {listing(missed)}." if missed else "."
    return Verdict(bool(is_met.sum() >= share * len(is_met) - 1e-9), evidence)


def ahead_everywhere(averages: pd.DataFrame) -> Verdict:
    """Return whether the first column is below the others on each instance."""
    if averages.empty:
        return lacking(*averages.columns)
    return tally(averages.iloc[:, 0] < averages.iloc[:, 1:].min(axis="columns"))


def leading(scores: pd.Series, leaders: Sequence[str], what: str, last: bool = False) -> Verdict:
    """Return whether some names have lower scores than all the rest, or with `last` higher."""
    ranked = scores.round(9).sort_values(ascending=not last, kind="stable")
    holds = _is_apart(ranked[list(leaders)], ranked.drop(list(leaders)), last)
    texts = {name: f"{name} {abs(score):.4g}" for name, score in ranked.items()}
    unlisted = [texts[name] for name in list(texts)[_MOST_LISTED:] if name in leaders]
    figures = listing(texts.values()) + (f", among them {listing(unlisted)}" if unlisted else "")
    return Verdict(holds, f"{what}: {figures}.")


def _is_apart(group: pd.Series, rest: pd.Series, is_above: bool) -> bool:
    return bool(group.min() > rest.max() if is_above else group.max() < rest.min())


def by_mean_rank(averages: pd.DataFrame, leaders: Sequence[str], last: bool = False) -> Verdict:
    """Return whether some columns have the best mean ranks, or with `last` the worst."""
    if averages.empty:
        return lacking(*averages.columns)
    return leading(mean_ranks(averages), leaders, f"mean ranks on {len(averages)} instances", last)


def chesc_points(medians: pd.DataFrame) -> pd.DataFrame:
    """Return the points by domain and `all` of some methods, entered together into CHeSC 2011."""
    field = chesc_medians().join(medians, how="inner")
    points = formula_one(field).groupby(level="domain", sort=False).sum().T
    return points.assign(all=points.sum(axis="columns"))


def points_side_by_side(ours: pd.DataFrame, theirs: pd.DataFrame) -> pd.DataFrame:
    """Return a row of our points, and one of the paper's, for each method that it lists."""
    theirs = theirs.set_index("algorithm")
    rows = [
        {"Method": name, "Points": whose, **points.loc[name]}
        for name in theirs.index
        for whose, points in (("published", theirs), ("ours", ours))
        if name in points.index
    ]
    return pd.DataFrame(rows)


def on_chesc(averages: pd.DataFrame) -> pd.DataFrame:
    """Return the rows that are instances of CHeSC 2011."""
    return averages[averages.index.isin(chesc_medians().index)]
