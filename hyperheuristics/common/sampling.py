"""Ways to pick an entry of a table. `among` lists the indices that may be picked."""

import math

import numpy as np

import hyflex
from hyflex import Rng


@hyflex.compiled(inline=True)
def uniform(among: np.ndarray, rng: Rng) -> int:
    """Pick any, with equal odds."""
    return among[rng.integers(len(among))]


@hyflex.compiled(inline=True)
def roulette(weights: np.ndarray, among: np.ndarray, rng: Rng) -> int:
    """Pick in proportion to weight, or with equal odds if all weights are zero."""
    total = 0.0
    for index in among:
        total += weights[index]
    if total <= 0:
        return uniform(among, rng)
    ball = rng.random() * total
    # Counting the pockets passed, with no early exit, spares a branch that cannot be predicted.
    passed = 0
    edge = 0.0
    for position in range(len(among) - 1):
        edge += weights[among[position]]
        passed += edge <= ball
    return among[passed]


@hyflex.compiled(inline=True)
def highest(scores: np.ndarray, among: np.ndarray, rng: Rng) -> int:
    """Pick the highest score, breaking ties at random."""
    top, leader, ties = -math.inf, among[0], 0
    for index in among:
        score = scores[index]
        ties = 1 if score > top else ties + (score == top)
        leader = index if score > top else leader
        top = max(top, score)
    if ties <= 1:
        return leader
    drawn = rng.integers(ties)
    passed = seen = 0
    for index in among:
        seen += scores[index] == top
        passed += seen <= drawn
    return among[passed]
