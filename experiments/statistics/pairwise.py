"""Mann-Whitney-Wilcoxon tests between every two methods."""

import itertools
from collections import defaultdict
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from experiments.statistics.permutations import rank_sum_p_value
from experiments.statistics.samples import Sample, samples

SIGNIFICANCE = 0.05
_MIRRORED = {">": "<", "≥": "≤", "=": "=", "≤": "≥", "<": ">"}

# With ties, the normal approximation needs this many runs of each method, no larger share of all
# runs tied at one value, and a p-value that is not close to the level of significance.
_FEWEST_RUNS, _MOST_TIED, _CLOSE = 20, 0.1, (0.02, 0.1)


class Comparison(NamedTuple):
    """One method against another on one instance."""

    sign: str
    p_value: float
    effect_size: float


Comparisons = dict[tuple[str, str], Comparison]


def pairwise(results: pd.DataFrame, *, holm: bool = False) -> pd.DataFrame:
    """Return the `sign` and `p_value` of each method against each `opponent` on each instance.

    The signs are those of Kheiri (2014): ">" is significantly better in a two-sided
    test at 95%, "≥" is better on average but not significantly, "<" and "≤" are worse, and "="
    is the same average. `effect_size` is the A of Vargha and Delaney (2000): the chance that a run
    of the method beats one of the opponent, with a tie counting half.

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
    return pd.DataFrame(rows, columns=[*keys, *Comparison._fields]).set_index(keys)


def compare(sample: Sample, *, holm: bool = False) -> Comparisons:
    """Return the comparison of each ordered pair of methods on one instance."""
    return compare_scores(sample.by_method(sample.scores()), holm=holm)


def compare_scores(scores: dict[str, np.ndarray], *, holm: bool = False) -> Comparisons:
    """Return the comparison of each ordered pair of methods, from a score for each run."""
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
        advantage = float(lead) / (len(scores[first]) * len(scores[second]))
        outcomes[first, second] = Comparison(sign, p_value, 0.5 + advantage)
        outcomes[second, first] = Comparison(_MIRRORED[sign], p_value, 0.5 - advantage)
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
    for (first_size, second_size, has_ties), batch in batches.items():
        firsts, seconds = (np.array([pairs[index][side] for index in batch]) for side in (0, 1))
        test = stats.mannwhitneyu(firsts, seconds, axis=1)
        leads[batch] = first_size * second_size / 2 - test.statistic
        p_values[batch] = test.pvalue
        for index in batch if has_ties else ():
            if not _is_approximation_safe(*pairs[index], p_values[index]):
                p_values[index] = rank_sum_p_value(*pairs[index])
    return leads, p_values


def _is_approximation_safe(first: np.ndarray, second: np.ndarray, p_value: float) -> bool:
    ties = np.unique(np.concatenate([first, second]), return_counts=True)[1]
    is_smooth = min(len(first), len(second)) >= _FEWEST_RUNS and ties.max() <= _MOST_TIED * sum(
        ties
    )
    return bool(is_smooth and not _CLOSE[0] < p_value < _CLOSE[1])
