"""P-values of rank tests, counted over all rearrangements of the data, or over seeded ones.

The usual approximations overstate significance when many values are tied or samples are small.
"""

import functools
import itertools
import math
from collections import defaultdict
from operator import add

import numpy as np
from scipy import stats

DRAWS = 50_000
# Each bounds an exact count to a fraction of a second.
_MOST_TABLE_WORK = 4e8
_MOST_STATE_WORK = 100_000
_MOST_METHODS_COUNTED = 7
_BATCH_VALUES = 2_000_000


def rank_sum_p_value(first: np.ndarray, second: np.ndarray) -> float:
    """Return the share of the splits of two samples whose rank sums lie at least as far apart."""
    smaller = min(first, second, key=len)
    values, ties = np.unique(np.concatenate([first, second]), return_counts=True)
    ranks = _doubled_ranks(ties)
    total, size = int(ties.sum()), len(smaller)
    middle = size * (total + 1)
    distance = abs(ranks[np.searchsorted(values, smaller)].sum() - middle)
    if (size * total) ** 2 <= _MOST_TABLE_WORK:
        chances = _rank_sum_chances(tuple(ties.tolist()), size)
        return min(1.0, float(chances[abs(np.arange(len(chances)) - middle) >= distance].sum()))
    rng = np.random.default_rng(0)
    hits = sum(
        int(
            (abs(rng.multivariate_hypergeometric(ties, size, n) @ ranks - middle) >= distance).sum()
        )
        for n in _batches(len(ties))
    )
    return (hits + 1) / (DRAWS + 1)


def friedman_p_value(values: np.ndarray) -> float:
    """Return the share of the shuffles within rows that spread the columns' rank sums as much."""
    ranks = np.rint(2 * stats.rankdata(values, axis=1)).astype(int)
    ranks = ranks[np.ptp(ranks, axis=1) > 0]  # A row of equals looks the same in every shuffle.
    observed = int((ranks.sum(axis=0) ** 2).sum())
    if (chances := _rank_sums_chances(ranks)) is not None:
        extreme = (chance for sums, chance in chances.items() if np.dot(sums, sums) >= observed)
        return min(1.0, math.fsum(extreme))
    rng, hits = np.random.default_rng(0), 0
    for count in _batches(ranks.size):
        shuffled = rng.permuted(np.broadcast_to(ranks, (count, *ranks.shape)), axis=2)
        hits += int(((shuffled.sum(axis=1) ** 2).sum(axis=1) >= observed).sum())
    p_value = (hits + 1) / (DRAWS + 1)
    if hits or ranks.shape[1] < 3:
        return p_value
    # Beyond what the draws resolve, only the size of a surely small value is approximated.
    return min(p_value, float(stats.friedmanchisquare(*ranks.T).pvalue))


def _doubled_ranks(ties: np.ndarray) -> np.ndarray:
    """Return twice the shared rank of each group of equal values, which is a whole number."""
    return 2 * np.cumsum(ties) - ties + 1


@functools.lru_cache(maxsize=256)
def _rank_sum_chances(ties: tuple[int, ...], size: int) -> np.ndarray:
    """Return the chance of each sum of doubled ranks, for `size` values taken at random."""
    ranks = np.repeat(_doubled_ranks(np.array(ties)), ties).tolist()
    ways = np.zeros((size + 1, sum(ranks[-size:]) + 1))  # by the number taken, and their sum
    ways[0, 0] = 1
    for seen, rank in enumerate(ranks):
        # Only those counts that have been reached, and from which `size` can still be reached.
        low, high = max(0, size - len(ranks) + seen), min(seen, size - 1) + 1
        width = min((high - 1) * rank + 1, ways.shape[1] - rank)
        ways[low + 1 : high + 1, rank : rank + width] += ways[low:high, :width]
    return ways[size] / ways[size].sum()


def _rank_sums_chances(ranks: np.ndarray) -> dict[tuple[int, ...], float] | None:
    """Return the chance of each sorted set of column sums, or None if there are too many."""
    if len(ranks) and ranks.shape[1] > _MOST_METHODS_COUNTED:
        return None
    chances, work = {(0,) * ranks.shape[1]: 1.0}, 0
    for row in ranks.tolist():
        orders = set(itertools.permutations(row))
        work += len(chances) * len(orders)
        if work > _MOST_STATE_WORK:
            return None
        following: dict[tuple[int, ...], float] = defaultdict(float)
        for (sums, chance), order in itertools.product(chances.items(), orders):
            following[tuple(sorted(map(add, sums, order)))] += chance / len(orders)
        chances = following
    return chances


def _batches(values_per_draw: int) -> list[int]:
    """Split the draws so that each batch fits in memory."""
    most = max(1, _BATCH_VALUES // values_per_draw)
    return [min(most, DRAWS - start) for start in range(0, DRAWS, most)]
