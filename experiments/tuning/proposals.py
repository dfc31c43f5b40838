"""New candidates, from Optuna's tree-structured Parzen estimator (Bergstra et al. 2011)."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from experiments.tuning.space import Point, Space
from hyflex.errors import InputError

# Draws in a row that may repeat a candidate before the sampler is given up on.
_MOST_REPEATS = 100


def import_optuna() -> Any:
    """Return Optuna, or say how to get it."""
    try:
        import optuna
    except ModuleNotFoundError:
        raise InputError("tuning needs Optuna: pip install 'hyflex[tune]'") from None
    return optuna


def propose(
    space: Space, best_first: list[Point], taken: list[Point], count: int, seed: int
) -> list[Point]:
    """Return up to `count` points that differ from those `taken`. A small space may run out.

    Only the order of the earlier points is used. It changes with every race, so each call tells a
    new study all of it. That also makes a resumed tuning propose what it did before.
    """
    optuna = import_optuna()
    ranges = {name: each.distribution(optuna) for name, each in space.ranges.items()}
    seen = {repr(space.parameters(point)) for point in taken}
    points: list[Point] = []
    with _quiet(optuna):
        # The constant liar keeps a race's new candidates apart. Optuna 4 has both options off.
        guided = optuna.samplers.TPESampler(
            n_startup_trials=2, seed=seed, gamma=_good_ones, multivariate=True, constant_liar=True
        )
        for sampler in (guided, optuna.samplers.RandomSampler(seed)):
            study = optuna.create_study(sampler=sampler)
            for place, point in enumerate(best_first):
                study.add_trial(
                    optuna.create_trial(params=point, distributions=ranges, value=place)
                )
            repeats = 0
            while len(points) < count and repeats < _MOST_REPEATS:
                drawn = study.ask(ranges).params
                point = {name: each.rounded(drawn[name]) for name, each in space.ranges.items()}
                key = repr(space.parameters(point))
                repeats = repeats + 1 if key in seen else 0
                if not repeats:
                    seen.add(key)
                    points.append(point)
    return points


def _good_ones(candidates: int) -> int:
    """Return how many of the best to sample around. Optuna's tenth is too few for a short study."""
    return min(max(1, candidates // 4), 25)


@contextmanager
def _quiet(optuna: Any) -> Iterator[None]:
    level = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        optuna.logging.set_verbosity(level)
