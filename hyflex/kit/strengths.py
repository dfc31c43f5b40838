"""Scales that turn the intensity of mutation or the depth of search into an amount of work."""

from hyflex.compiling import compiled

_TRIALS = (10, 12, 14, 17, 20)


@compiled(inline=True)
def mutation_count(intensity: float) -> int:
    """Return HyFlex's number of repeats: 1 up to an intensity of 0.2, and so on to 5 above 0.8."""
    return 1 + (intensity > 0.2) + (intensity > 0.4) + (intensity > 0.6) + (intensity > 0.8)


@compiled(inline=True)
def trial_count(depth: float) -> int:
    """Return HyFlex's number of trials: 10 up to a depth of 0.2, and so on to 20 above 0.8."""
    return _TRIALS[mutation_count(depth) - 1]


@compiled(inline=True)
def geometric(strength: float, low: float, high: float) -> float:
    """Return `low` at strength 0 and `high` at 1, growing by a fixed factor between them."""
    return low * (high / low) ** strength
