"""Iterated racing with elites, as in irace (López-Ibáñez et al. 2016).

A *block* is an instance with a seed. All candidates meet the same blocks in the same order, and
only their ranks within a block count, so the scales of the instances do not matter.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from scipy import stats

from experiments.statistics.pairwise import SIGNIFICANCE
from experiments.statistics.samples import merge_noise
from experiments.tuning.proposals import propose
from experiments.tuning.space import Point, Space

_FIRST_ROUND, _LATER_ROUNDS, _ELITES = 8, 6, 2
# The first test comes after this many blocks, and each later one after a quarter more.
_FIRST_TEST, _GROWTH = 3, 1.25
# Candidates that no test can tell apart would use up the runs for no gain. So after n blocks, at
# most this many in n of a race's newcomers go on.
_ROOM = 1.5

# A run's class (solved, unsolved or failed) and then its effort or cost. Lower is better.
Score = tuple[int, float]
SOLVED, UNSOLVED, FAILED = range(3)


@dataclass(eq=False)
class Candidate:
    """A point of the space, with its scores on the first so many blocks."""

    number: int
    point: Point
    scores: list[Score] = field(default_factory=list)


# Gives each candidate its scores on at least the first so many blocks.
Evaluate = Callable[[list[Candidate], int], None]


def iterated_race(
    space: Space, trials: int, blocks: int, seed: int, evaluate: Evaluate
) -> list[Candidate]:
    """Return all candidates, the winner first."""
    candidates: list[Candidate] = []
    elites: list[Candidate] = []
    while len(candidates) < trials:
        count = min(_LATER_ROUNDS if candidates else _FIRST_ROUND, trials - len(candidates))
        default = None if candidates else space.default_point()
        points = [default] if default else []
        known = [candidate.point for candidate in _best_first(candidates, elites)]
        round_seed = int(np.random.SeedSequence([seed, len(candidates)]).generate_state(1)[0])
        points += propose(space, known, known + points, count - len(points), round_seed)
        if not points:
            break
        new = [Candidate(number, point) for number, point in enumerate(points, len(candidates) + 1)]
        candidates += new
        elites = race(elites + new, blocks, evaluate)[:_ELITES]
    return _best_first(candidates, elites)


def race(alive: list[Candidate], blocks: int, evaluate: Evaluate) -> list[Candidate]:
    """Add blocks and drop the clearly worse, and return the survivors, the best first."""
    seen = min(_FIRST_TEST, blocks)
    newcomers = sum(not candidate.scores for candidate in alive)
    while True:
        evaluate(alive, seen)
        ranks = _ranks(alive, seen)
        # An elite stays until the newcomers have met all the blocks on which it proved itself.
        is_safe = np.array([len(candidate.scores) > seen for candidate in alive])
        order = np.argsort(ranks.sum(axis=0), kind="stable")
        contenders = order[~(is_safe | clearly_worse(ranks))[order]]
        room = max(_ELITES, math.ceil(_ROOM * newcomers / seen))
        alive = [alive[at] for at in order if is_safe[at] or at in contenders[:room]]
        is_decided = all(len(candidate.scores) > seen for candidate in alive) or len(alive) == 1
        if seen == blocks or is_decided:
            return _best_first(alive, [])
        seen = min(math.ceil(_GROWTH * seen), blocks)


def clearly_worse(ranks: np.ndarray) -> np.ndarray:
    """Tell which columns trail the best one, by F-Race's tests (Birattari et al. 2002).

    Those are Friedman's and then Conover's. They are approximate, which here costs at worst a good
    candidate: no finding rests on them.
    """
    blocks, count = ranks.shape
    sums, middle = ranks.sum(axis=0), (count + 1) / 2
    spread, between = ((ranks - middle) ** 2).sum(), ((sums - blocks * middle) ** 2).sum()
    if blocks < 2 or not spread:
        return np.zeros(count, bool)
    if stats.chi2.sf((count - 1) * between / spread, count - 1) >= SIGNIFICANCE:
        return np.zeros(count, bool)
    freedom = (blocks - 1) * (count - 1)
    deviation = math.sqrt(2 * max(0, blocks * spread - between) / freedom)
    return sums - sums.min() > stats.t.ppf(1 - SIGNIFICANCE / 2, freedom) * deviation


def _ranks(candidates: list[Candidate], blocks: int) -> np.ndarray:
    """Return a row for each block and a column for each candidate."""
    scores = np.array([candidate.scores[:blocks] for candidate in candidates])
    rows = []
    for classes, values in zip(scores[..., 0].T, scores[..., 1].T, strict=True):
        places = stats.rankdata(merge_noise(values))
        rows.append(stats.rankdata(classes * (len(places) + 1) + places))
    return np.array(rows)


def _best_first(candidates: list[Candidate], elites: list[Candidate]) -> list[Candidate]:
    """Order by how long they lasted, and then by rank among all that got as far."""
    ordered = list(elites)
    for blocks in sorted({len(candidate.scores) for candidate in candidates}, reverse=True):
        rivals = [candidate for candidate in candidates if len(candidate.scores) >= blocks]
        order = np.argsort(_ranks(rivals, blocks).sum(axis=0), kind="stable")
        ordered += [rivals[at] for at in order]
    return list(dict.fromkeys(ordered))
