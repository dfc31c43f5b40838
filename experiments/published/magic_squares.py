"""The tables of times to a magic square, from two papers and the thesis."""

import re
from collections.abc import Mapping
from functools import partial

import numpy as np
import pandas as pd

from experiments.published import checks
from experiments.published.comparison import Comparison
from experiments.published.figures import read_figures
from experiments.published.table import Check, Entrant, PublishedTable, Verdict
from experiments.statistics.samples import Sample

LARGE, FITTED = 25, 1000  # the first order that is built from frames, and the first of the fits
NAIVE = ("SR", "RD", "RP", "RPD", "CF", "TABU")
_CONDITIONS = (
    "The figures are mean milliseconds to a magic square with the block at row 1, column 4. The "
    "published ones are of 50 runs on a processor of 2.13 GHz, and ours are processor time."
)
# Each method was published with its own heuristics: the domain's `variant`.
_METHODS = {
    ("rp_nam", "standard"): "RP",
    ("mshh", "standard"): "MSHH",
    ("lahc", "lahc"): "LAHC",
    ("mchh", "mchh"): "MCHH",
}


def _instance(sample: Sample) -> tuple[str, str] | None:
    found = re.fullmatch(r"(\d+)@1,4", str(sample.first["name"]).replace(" ", ""))
    return ("magic_square", found[1]) if found and sample.domain == "magic_square" else None


def _milliseconds(sample: Sample) -> np.ndarray:
    return np.where(sample.solved, 1000 * sample.runs["cpu_seconds"].to_numpy(float), np.inf)


def _algorithm(entrant: Entrant) -> str | None:
    variant = str(entrant.options.get("variant", "standard")).lower()
    selection, acceptance = entrant.selection(), entrant.part("acceptance", "improving_or_equal")
    if selection and variant == "standard":
        return selection if acceptance == "naive" else f"{selection} with {acceptance}"
    return _METHODS.get((entrant.method, variant))


def _from_order(least: int, averages: pd.DataFrame) -> pd.DataFrame:
    return averages[averages.index.get_level_values("instance").astype(int) >= least]


def _quicker(first: str, second: str, least: int = 0) -> Check:
    return lambda found: checks.ahead_everywhere(_from_order(least, found.among(first, second)))


def _ranks(leaders: list[str], among: tuple[str, ...], least: int, last: bool = False) -> Check:
    return lambda found: checks.by_mean_rank(_from_order(least, found.among(*among)), leaders, last)


def _least_slope(*algorithms: str) -> Check:
    def check(found: Comparison) -> Verdict:
        times = _from_order(FITTED, found.among(*algorithms))
        if times.empty:
            return checks.lacking(*algorithms)
        orders = times.index.get_level_values("instance").to_numpy(float)
        slopes = times.mul(orders, axis="index").sum() / (orders**2).sum()
        return checks.leading(slopes, algorithms[:1], "milliseconds for each unit of the order")

    return check


def _steadier(found: Comparison) -> Verdict:
    runs = found.runs[found.runs["algorithm"].isin(["RP", "LAHC"])]
    deviations = runs.groupby(["domain", "instance", "algorithm"])["value"].std().unstack()
    return checks.ahead_everywhere(deviations.reindex(columns=["RP", "LAHC"]).dropna())


def _others_fail(found: Comparison) -> Verdict:
    others = [name for name in found.ours if name == "GR" or " with " in name]
    if not others:
        return checks.lacking("greedy selection or other acceptances")
    solvers = [name for name in others if np.isfinite(found.ours[name].dropna()).all()]
    evidence = f"{len(solvers)} of {len(others)} such methods solved every run"
    return Verdict(
        not solvers, f"{evidence}: {checks.listing(solvers)}." if solvers else f"{evidence}."
    )


def _table(title: str, file: str, findings: Mapping[str, Check]) -> PublishedTable:
    figures = partial(read_figures, file, "mean")
    return PublishedTable(
        title, _CONDITIONS, findings, figures, _algorithm, _instance, _milliseconds
    )


MAGIC_2014_TABLE_1 = _table(
    "Tables 1 and 2 of Kheiri and Özcan (2014)",
    "magic_2014_table_1",
    {
        "Greedy selection fails, and so does every acceptance but the naive one.": _others_fail,
        "RP is the quickest selection at the large orders.": _ranks(["RP"], NAIVE, LARGE),
        "CF is the slowest selection at the large orders.": _ranks(["CF"], NAIVE, LARGE, True),
    },
)
MAGIC_2014_TABLE_3 = _table(
    "Tables 3 and 4 of Kheiri and Özcan (2014)",
    "magic_2014_table_3",
    {
        "RP is quicker than LAHC at every order.": _quicker("RP", "LAHC"),
        "RP's times vary less than LAHC's at every order.": _steadier,
        "RP's time grows more slowly than LAHC's: 1.359 against 3.311 ms for each unit of the "
        "order.": _least_slope("RP", "LAHC"),
    },
)
MAGIC_2015_TABLE_2 = _table(
    "Tables II and III of Kheiri and Keedwell (2015)",
    "magic_2015_table_2",
    {
        "MCHH is quicker than LAHC at every order.": _quicker("MCHH", "LAHC"),
        "MCHH is quicker than RP at every large order.": _quicker("MCHH", "RP", LARGE),
        "MCHH's time grows the most slowly: 1.063 ms for each unit of the order, against RP's "
        "1.359 and LAHC's 3.311.": _least_slope("MCHH", "RP", "LAHC"),
    },
)
THESIS_TABLE_5_15 = _table(
    "Table 5.15 of Kheiri (2014)",
    "thesis_table_5_15",
    {
        "RP is quicker than MSHH overall.": _ranks(["RP"], ("RP", "MSHH"), 0),
        "MSHH is quicker than LAHC overall.": _ranks(["MSHH"], ("MSHH", "LAHC"), 0),
    },
)
