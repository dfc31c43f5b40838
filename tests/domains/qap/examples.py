"""Small instances of every kind, and an evaluator that shares nothing with the domain."""

import numpy as np

KINDS = ["symmetric", "first_asymmetric", "second_asymmetric", "general", "twins", "wide", "edge"]


def matrices(kind, size, seed=0):
    """Return flows and distances with diagonals and negative entries."""
    rng = np.random.default_rng(seed)
    flows, distances = rng.integers(-20, 100, (2, size, size))
    if kind in ("symmetric", "second_asymmetric"):
        flows = flows + flows.T
    if kind in ("symmetric", "first_asymmetric"):
        distances = distances + distances.T
    if kind == "twins":
        kinds = rng.integers(3, size=size)
        flows = flows[np.ix_(kinds % size, kinds % size)]
    if kind == "wide":
        flows, distances = flows * 10_001, distances * 10_003
    if kind == "edge":  # Deltas fit in 32 bits, and the sums that they come from do not.
        distances = distances + 10**8
    return flows, distances


def cost_of(flows, distances, locations):
    return sum(
        int(flows[first][second]) * int(distances[here][there])
        for first, here in enumerate(locations)
        for second, there in enumerate(locations)
    )


def swapped(locations, first, second):
    result = list(locations)
    result[first], result[second] = result[second], result[first]
    return result
