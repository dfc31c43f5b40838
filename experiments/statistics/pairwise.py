"""Mann-Whitney-Wilcoxon tests between every two methods."""

import itertools
from collections import defaultdict

import numpy as np
import pandas as pd
from scipy import stats

from experiments.statistics.samples import Sample, samples

SIGNIFICANCE = 0.05
_MIRRORED = {">": "<", "≥": "≤", "=": "=", "≤": "≥", "<": ">"}

Comparisons = dict[tuple[str, str], tuple[str, float]]


def pairwise(results: pd.DataFrame, *, holm: bool = False) -> pd.DataFrame:
    """Return the `sign` and `p_value` of each method against each `opponent` on each instance.

    The signs are those of Kheiri (2014): ">" is significantly better in a two-sided
    test at 95%, "≥" is better on average but not significantly, "<" and "≤" are worse, and "="
    is the same average.

    Parameters
    ----------
    holm
        Adjust the p-values of each instance's pairs by Holm's (1979) method.
    """
    keys = ["domain", "instance", "hyper_heuristic", "opponent"]
    rows = [
        (sample.domain, sample.instance, *pair, *outcome)
        for sample in samples(results)
        for pair, outcome in compare(sample, holm=holm).items()
    ]
    return pd.DataFrame(rows, columns=[*keys, "sign", "p_value"]).set_index(keys)


def compare(sample: Sample, *, holm: bool = False) -> Comparisons:
    """Return the sign and p-value of each ordered pair of methods on one instance."""
    scores = sample.by_method(sample.scores())
    means = {method: np.sort(values).mean() for method, values in scores.items()}
    pairs = list(itertools.combinations(scores, 2))
    leads, p_values = _test([(scores[first], scores[second]) for first, second in pairs])
    if holm:
        p_values = adjust_holm(p_values)
    outcomes: Comparisons = {}
    for (first, second), lead, p_value in zip(pairs, leads, p_values.tolist(), strict=True):
        if p_value < SIGNIFICANCE:
            sign = ">" if lead > 0 else "<"
        elif means[first] == means[second]:
            sign = "="
        else:
            sign = "≥" if means[first] < means[second] else "≤"
        outcomes[first, second] = sign, p_value
        outcomes[second, first] = _MIRRORED[sign], p_value
    return outcomes


def adjust_holm(p_values: np.ndarray) -> np.ndarray:
    """Return the p-values that keep the chance of any false finding at the level asked for."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def _test(pairs: list[tuple[np.ndarray, np.ndarray]]) -> tuple[np.ndarray, np.ndarray]:
    """Return for each pair by how much the first leads in ranks, and the p-value."""
    # SciPy tests many pairs at once, but chooses the exact or the normal test for all alike,
    # by their sizes and whether there are ties. So a batch holds pairs that agree on those.
    batches = defaultdict(list)
    for index, (first, second) in enumerate(pairs):
        distinct = len({*first.tolist(), *second.tolist()})
        if distinct > 1:
            batches[len(first), len(second), distinct < len(first) + len(second)].append(index)
    leads, p_values = np.zeros(len(pairs)), np.ones(len(pairs))
    for (first_size, second_size, _), batch in batches.items():
        firsts, seconds = (np.array([pairs[index][side] for index in batch]) for side in (0, 1))
        test = stats.mannwhitneyu(firsts, seconds, axis=1)
        leads[batch] = first_size * second_size / 2 - test.statistic
        p_values[batch] = test.pvalue
    return leads, p_values
