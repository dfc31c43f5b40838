"""The rankings of the 28 group-decision methods of Kheiri, Mısır and Özcan (2016)."""

from functools import partial

import pandas as pd

from experiments.published import checks
from experiments.published.comparison import Comparison
from experiments.published.figures import read_table
from experiments.published.table import SELECTIONS, Entrant, PublishedTable, Verdict
from experiments.statistics import formula_one, mean_ranks
from experiments.statistics.samples import Sample

GROUPS = {"g_vot": "G-VOT", "g_pvo": "G-PVO", "g_and": "G-AND", "g_or": "G-OR"}  # best first
METHODS = [f"{selection}_{group}" for selection in SELECTIONS.values() for group in GROUPS.values()]
BEST_ON_EXAMS = ["GR_G-VOT", "TABU_G-VOT", "RP_G-VOT", "GR_G-PVO", "SR_G-VOT", "CF_G-VOT"]
SELECTION, GROUP = 0, 1  # the halves of a method's name


def _algorithm(entrant: Entrant) -> str | None:
    selection, group = entrant.selection(), GROUPS.get(entrant.part("acceptance", ""))
    return f"{selection}_{group}" if selection and group else None


def _by_half(scores: pd.Series, half: int) -> pd.Series:
    return scores.groupby(lambda name: name.split("_")[half]).mean()


def _group_ranks(averages: pd.DataFrame) -> pd.Series:
    """Rank the four groups under each selection, as the paper's Figure 1 does."""
    by_selection = averages.T.groupby(lambda name: name.split("_")[SELECTION])
    return _by_half(pd.concat([mean_ranks(rows.T) for _, rows in by_selection]), GROUP)


def _best_groups(leaders: list[str], last: bool, found: Comparison) -> Verdict:
    averages = found.among(*METHODS)
    if averages.empty:
        return checks.lacking("all 28 methods")
    return checks.leading(_group_ranks(averages), leaders, "mean ranks among the groups", last)


def _greedy_leads(found: Comparison) -> Verdict:
    averages = found.among(*METHODS)
    if averages.empty:
        return checks.lacking("all 28 methods")
    return checks.leading(_by_half(mean_ranks(averages), SELECTION), ["GR"], "mean ranks")


def _places(found: Comparison) -> pd.DataFrame:
    averages = found.among(*METHODS)
    if averages.empty:
        return pd.DataFrame()
    rankings = [
        (_group_ranks(averages), list(GROUPS.values())),
        (mean_ranks(averages), BEST_ON_EXAMS),
    ]
    rows = [
        (name, ranks[name], place, published.index(name) + 1 if name in published else None)
        for ranks, published in rankings
        for name, place in ranks.round(9).rank(method="min").sort_values().items()
    ]
    return pd.DataFrame(rows, columns=["Method", "Our mean rank", "Our place", "Published place"])


def _exams(sample: Sample) -> tuple[str, str] | None:
    return (sample.domain, sample.instance) if sample.domain == "exam_timetabling" else None


ENSEMBLES_EXAMS = PublishedTable(
    "Figures 1 and 2 of Kheiri, Mısır and Özcan (2016)",
    "The figures are places by mean cost. The paper made 50 runs of 10 minutes on 14 Toronto and 8 "
    "Yeditepe instances, and gave equal ranks to methods that did not differ significantly.",
    {
        "G-VOT is the best group decision.": partial(_best_groups, ["G-VOT"], False),
        "The two majority votes lead.": partial(_best_groups, ["G-VOT", "G-PVO"], False),
        "G-OR is the worst group decision.": partial(_best_groups, ["G-OR"], True),
        "Greedy is the best selection.": _greedy_leads,
        "GR_G-VOT is the best of the 28 methods.": (
            lambda found: checks.by_mean_rank(found.among(*METHODS), ["GR_G-VOT"])
        ),
    },
    algorithm=_algorithm,
    instance=_exams,
    layout=_places,
)


def _on_points(leaders: list[str], last: bool, found: Comparison) -> Verdict:
    medians = checks.on_chesc(found.among(*METHODS))
    if medians.empty:
        return checks.lacking("all 28 methods")
    points = formula_one(medians).sum()
    points = points if leaders[0] in points else _by_half(points, SELECTION)
    return checks.leading(-points, leaders, f"points on {len(medians)} instances", last)


def _against_the_entrants(found: Comparison) -> pd.DataFrame:
    theirs = read_table("ensembles_table_2")
    entered = [name for name in theirs["algorithm"] if name in METHODS]
    medians = checks.on_chesc(found.among(*entered))
    if medians.empty:
        return pd.DataFrame()
    return checks.points_side_by_side(checks.chesc_points(medians), theirs)


ENSEMBLES_CHESC = PublishedTable(
    "Figure 3 and Table 2 of Kheiri, Mısır and Özcan (2016)",
    "The figures are the Formula 1 points of six methods, entered together into CHeSC 2011. The "
    "findings are on the 28 methods among themselves. The paper made 31 runs of 10 minutes on the "
    "Java domains.",
    {
        "The choice function is the best selection.": partial(_on_points, ["CF"], False),
        "CF_G-OR, CF_G-VOT and TABU_G-VOT are the best three methods.": partial(
            _on_points, ["CF_G-OR", "CF_G-VOT", "TABU_G-VOT"], False
        ),
        "GR_G-AND and GR_G-OR are the worst two.": partial(
            _on_points, ["GR_G-AND", "GR_G-OR"], True
        ),
    },
    algorithm=_algorithm,
    average="median",
    layout=_against_the_entrants,
)
