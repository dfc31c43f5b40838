"""MSH-QAP on QAPLIB: Tables 4 to 8 of Dokeroglu and Cosar (2016)."""

from functools import partial

import numpy as np

from experiments.published import checks
from experiments.published.comparison import Comparison
from experiments.published.figures import read_figures
from experiments.published.table import PublishedTable, Verdict
from experiments.statistics.samples import Sample

NAME = "MSH-QAP"
_ROUNDING = 5e-4  # of the paper's three decimals


def _gaps(sample: Sample) -> np.ndarray:
    """Return gaps in percent. One instance has no flow, so that every cost and gap is 0."""
    assert sample.best_known is not None
    known = sample.best_known.parts[0]
    return 100 * (sample.costs - known) / max(known, 1)


def _solves_all(found: Comparison) -> Verdict:
    gaps = found.among(NAME)[NAME]
    gaps = gaps[found.theirs[NAME][gaps.index] == 0]
    return checks.lacking(NAME) if gaps.empty else checks.tally(gaps <= 0)


def _mean_gap(table: int, found: Comparison) -> Verdict:
    theirs = found.figures[found.figures["table"] == table].droplevel("algorithm")["average"]
    ours = found.among(NAME)[NAME].reindex(theirs.index).dropna()
    if ours.empty:
        return checks.lacking(NAME)
    published = theirs[ours.index].mean()
    evidence = (
        f"{ours.mean():.3f}% against {published:.3f}%, on {len(ours)} of {len(theirs)} instances."
    )
    return Verdict(bool(ours.mean() < published + _ROUNDING), evidence)


_KINDS = {5: "random", 6: "grid", 7: "real-life", 8: "real-life-like"}
MSH_QAP_TABLES = PublishedTable(
    "Tables 4 to 8 of Dokeroglu and Cosar (2016)",
    "The figures are mean gaps to the best known cost, in percent. The paper made 10 runs of up to "
    "75 minutes on 64 processors.",
    {
        "Every run reaches the best known cost on the instances of Table 4.": _solves_all,
        **{
            f"The mean gap on the {kind} instances is as low as in Table {table}.": partial(
                _mean_gap, table
            )
            for table, kind in _KINDS.items()
        },
    },
    partial(read_figures, "msh_qap_tables", "mean_gap"),
    lambda entrant: NAME if entrant.method == "msh" else None,
    measure=_gaps,
)
