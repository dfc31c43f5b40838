"""The statistics of the papers, on the table that `experiments.load_results` gives.

Failed runs are left out throughout. docs/statistics.md defines each figure.
"""

from experiments.statistics.chesc import chesc_medians, rank_against_chesc
from experiments.statistics.pairwise import pairwise
from experiments.statistics.rankings import (
    critical_difference,
    formula_one,
    friedman,
    mean_ranks,
    normalise,
)
from experiments.statistics.run_time import fit_run_time
from experiments.statistics.samples import medians
from experiments.statistics.summary import summarise

__all__ = [
    "chesc_medians",
    "critical_difference",
    "fit_run_time",
    "formula_one",
    "friedman",
    "mean_ranks",
    "medians",
    "normalise",
    "pairwise",
    "rank_against_chesc",
    "summarise",
]
