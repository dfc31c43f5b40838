"""MSHH on the instances of CHeSC 2011: Tables 5.7, 5.9 and 5.14 of Kheiri (2014)."""

from functools import partial

import pandas as pd

from experiments.published import checks
from experiments.published.comparison import Comparison
from experiments.published.figures import KEYS, read_figures, read_table
from experiments.published.table import Entrant, PublishedTable, Verdict
from experiments.statistics.pairwise import compare_scores

METHODS = ("MSHH", "GGHH", "DRD", "RHH", "HySST", "DRW")
_CONDITIONS = "The thesis made {} runs of 600 s of the competition's machine, on the Java domains."
# Our own bar for a reproduction: the share of instances, and how far above the thesis's mean.
_SHARE, _DEVIATIONS = 11 / 12, 2
_ROUNDING = 5e-5  # The thesis has four decimals, so some of its deviations are printed as 0.


def _algorithm(entrant: Entrant) -> str | None:
    is_whole = str(entrant.parameters.get("stages", "both")).lower() == "both"
    return {name.lower(): name for name in METHODS}.get(entrant.method) if is_whole else None


def _is_close(found: Comparison, method: str) -> pd.Series:
    theirs = found.figures.xs(method, level="algorithm")
    ours = found.among(method)[method]
    return ours <= (theirs["average"] + _DEVIATIONS * theirs["deviation"])[ours.index] + _ROUNDING


def _reproduced(method: str, found: Comparison) -> Verdict:
    is_close = _is_close(found, method)
    return checks.lacking(method) if is_close.empty else checks.tally(is_close, _SHARE)


def _reproduced_on_triples(found: Comparison) -> Verdict:
    is_close = _is_close(found, "MSHH").get(("bin_packing", "triples2004"))
    if is_close is None:
        return checks.lacking("MSHH")
    runs = found.runs.query("instance == 'triples2004' and algorithm == 'MSHH'")
    cost, calls = runs["value"].mean(), runs["steps"].mean()
    return Verdict(bool(is_close), f"the mean is {cost:.4f} after {calls:,.0f} calls.")


def _leads_in(domain: str, found: Comparison) -> Verdict:
    averages = found.among(*METHODS)
    return checks.ahead_everywhere(averages[averages.index.isin([domain], level="domain")])


THESIS_TABLE_5_9 = PublishedTable(
    "Table 5.9 of Kheiri (2014)",
    f"The figures are mean costs. {_CONDITIONS.format(31)}",
    {
        "MSHH is the best of the six methods overall.": (
            lambda found: checks.by_mean_rank(found.among(*METHODS), ["MSHH"])
        ),
        "MSHH is the best on every SAT instance.": partial(_leads_in, "max_sat"),
        "MSHH is the best on every TSP instance.": partial(_leads_in, "tsp"),
        "MSHH is better than HySST on every instance.": (
            lambda found: checks.ahead_everywhere(found.among("MSHH", "HySST"))
        ),
        **{
            f"Our {method} is at most two of the thesis's deviations above its mean, on 11 "
            "instances in 12.": partial(_reproduced, method)
            for method in METHODS
        },
        "Our MSHH is so on triples2004.": _reproduced_on_triples,
    },
    partial(read_figures, "thesis_table_5_9", "mean"),
    _algorithm,
)


def _points(found: Comparison) -> pd.DataFrame:
    return checks.chesc_points(found.among("MSHH"))


def _wins(column: str, found: Comparison) -> Verdict:
    points = _points(found)
    if column not in points or checks.on_chesc(found.among("MSHH")).empty:
        return checks.lacking("MSHH")
    what = f"points, with {len(checks.on_chesc(found.among('MSHH')))} of the 30 instances run"
    return checks.leading(-points[column], ["MSHH"], what)


THESIS_TABLE_5_14 = PublishedTable(
    "Table 5.14 of Kheiri (2014)",
    f"The figures are Formula 1 points on median costs. {_CONDITIONS.format(31)}",
    {
        "MSHH would have won CHeSC 2011, with 163.6 points.": partial(_wins, "all"),
        "MSHH would have won in SAT.": partial(_wins, "max_sat"),
        "MSHH would have won in TSP.": partial(_wins, "tsp"),
    },
    algorithm=_algorithm,
    average="median",
    layout=lambda found: checks.points_side_by_side(
        _points(found), read_table("thesis_table_5_14")
    ),
)


def _signs(found: Comparison) -> pd.DataFrame:
    """Return the sign of the regular setting against each other one, ours and the thesis's."""
    costs = {key: runs.to_numpy(float) for key, runs in found.runs.groupby(KEYS)["value"]}
    rows = []
    for (domain, instance, setting), sign in found.figures["sign"].dropna().items():
        pair = {name: costs.get((domain, instance, name)) for name in ("MSHH", setting)}
        if all(runs is not None for runs in pair.values()):
            ours = compare_scores(pair)["MSHH", setting].sign  # type: ignore[arg-type]
            rows.append((domain, instance, setting, ours, sign))
    return pd.DataFrame(rows, columns=["Domain", "Instance", "Setting", "Ours", "Published"])


def _regular_wins(found: Comparison) -> Verdict:
    signs = _signs(found)
    if signs.empty:
        return checks.lacking("MSHH", "its other settings")
    wins = signs["Ours"].isin([">", "≥"]).groupby(signs["Setting"], sort=False).mean() > 0.5
    exceptions = f"; not against {checks.listing(wins.index[~wins])}" if not wins.all() else ""
    return Verdict(bool(wins.all()), f"so against {wins.sum()} of {len(wins)}{exceptions}.")


def _never_significantly_worse(found: Comparison) -> Verdict:
    signs = _signs(found)
    if signs.empty:
        return checks.lacking("MSHH", "its other settings")
    losses = int((signs["Ours"] == "<").sum())
    return Verdict(losses == 0, f"it is significantly worse in {losses} of {len(signs)} tests.")


def _regular(entrant: Entrant) -> str | None:
    varied = {"tau", "d", "s1", "s2", "stage_two_probability", "offsets"}
    is_regular = _algorithm(entrant) == "MSHH" and not varied & entrant.parameters.keys()
    return "MSHH" if is_regular else None


THESIS_TABLE_5_7 = PublishedTable(
    "Table 5.7 of Kheiri (2014)",
    "The signs are of the regular MSHH against another setting: > and ≥ are better, and > and < "
    f"are significant. {_CONDITIONS.format(10)}",
    {
        "The regular setting beats each other one on most instances.": _regular_wins,
        "No other setting is significantly better on any instance.": _never_significantly_worse,
    },
    partial(read_figures, "thesis_table_5_7"),
    _regular,
    layout=_signs,
)
