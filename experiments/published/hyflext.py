"""The medians of Adriaensen, Ochoa and Nowé (2015) on HyFlex and its three further domains."""

from functools import partial

from experiments.published import checks
from experiments.published.comparison import Comparison
from experiments.published.figures import read_figures
from experiments.published.table import Entrant, PublishedTable, Verdict
from experiments.statistics import mean_ranks
from experiments.statistics.samples import TOLERANCE

_BASELINES = {"all_moves": "AA-HH", "improving_or_equal": "ANW-HH"}
_MARGIN = 0.01  # our own bar for a reproduction


def _algorithm(entrant: Entrant) -> str | None:
    if entrant.method == "fs_ils":
        return "FS-ILS" if entrant.parameters.get("restart", True) else "NR-FS-ILS"
    acceptance = entrant.part("acceptance", "improving_or_equal")
    return _BASELINES.get(acceptance) if entrant.selection() == "SR" else None


def _ahead(first: str, second: str, found: Comparison) -> Verdict:
    """Compare ranks, and say what the published medians give on the same instances."""
    ours = found.among(first, second)
    verdict = checks.by_mean_rank(ours, [first])
    if ours.empty:
        return verdict
    rank = mean_ranks(found.theirs.loc[ours.index, ours.columns])[first]
    return verdict._replace(evidence=f"{verdict.evidence} Published: {first} {rank:.4g}.")


def _reproduced(method: str, found: Comparison) -> Verdict:
    ours = found.among(method)[method]
    if ours.empty:
        return checks.lacking(method)
    theirs = found.theirs[method][ours.index]
    return checks.tally(ours <= theirs + (_MARGIN + TOLERANCE) * theirs.abs(), share=0.5)


HYFLEXT_MEDIANS = PublishedTable(
    "The medians of Adriaensen, Ochoa and Nowé (2015)",
    "The figures are median costs. The published ones are of 31 runs of 600 s on the Java domains. "
    "The findings are read from those figures.",
    {
        "FS-ILS is ahead of accepting no worse move.": partial(_ahead, "FS-ILS", "ANW-HH"),
        "FS-ILS is ahead of accepting all moves.": partial(_ahead, "FS-ILS", "AA-HH"),
        **{
            f"Our {method} is at most 1% above the published median on half of the instances.": (
                partial(_reproduced, method)
            )
            for method in ("FS-ILS", "NR-FS-ILS", "AA-HH", "ANW-HH")
        },
    },
    partial(read_figures, "hyflext_medians", "median"),
    _algorithm,
    average="median",
)
