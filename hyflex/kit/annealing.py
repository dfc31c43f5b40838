"""Simulated annealing inside a heuristic: its acceptance rule, and its named parameter."""

import math

import numpy as np

from hyflex.compiling import compiled
from hyflex.heuristics import Parameter
from hyflex.primitives import leading_zeros
from hyflex.rng import Rng

# A method that knows this parameter cools it from 1 to 0. docs/kit.md has the contract.
TEMPERATURE = Parameter("temperature", 0, 1, 0)

_LN2 = math.log(2)
_FRACTION = 2**20
# A parabola with this curvature is within 0.008 of -log2(1 - x / 2), for x from 0 to 1.
_CURVATURE = 0.346


@compiled(inline=True)
def tolerated_rise(temperature: float, rng: Rng) -> float:
    """Return a random rise in cost, up to which the Metropolis rule accepts the next move.

    Drawing it first lets the pricing of a move stop as soon as the move is known to cost more.
    """
    # This is -log(u) for a uniform u, without the call that would cost as much as a small move.
    word = rng.bits()
    fraction = (word & np.uint64(_FRACTION - 1)) / _FRACTION
    halvings = leading_zeros(word) + fraction * (1 - _CURVATURE + _CURVATURE * fraction)
    return temperature * _LN2 * halvings


@compiled(inline=True)
def accepts(change: float, temperature: float, rng: Rng) -> bool:
    """Accept any fall in cost, and a rise with the probability exp(-change / temperature)."""
    return change <= 0 or change <= tolerated_rise(temperature, rng)
