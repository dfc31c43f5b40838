"""Random draws without repeats."""

import numpy as np

from hyflex.compiling import Compiled, compiled
from hyflex.rng import Rng


@compiled(inline=True)
def two_distinct(size: int, rng: Rng) -> tuple[int, int]:
    """Return two numbers below `size`, which differ unless `size` is 1."""
    first = rng.integers(size)
    second = first + 1 + rng.integers(max(1, size - 1))
    return first, second - size if second >= size else second


class Deck(Compiled):
    """Deals the numbers below `size` without repeats, in constant time each."""

    def __init__(self, size: int) -> None:
        self.cards = np.arange(size, dtype=np.int32)

    @compiled(inline=True)
    def deal(self, turn: int, rng: Rng) -> int:
        """Return a random number unlike those of turns 0 to `turn` - 1. It is `cards[turn]`."""
        other = rng.integers(turn, len(self.cards))
        card = self.cards[other]
        self.cards[other] = self.cards[turn]
        self.cards[turn] = card
        return np.int64(card)  # type: ignore[return-value]


@compiled
def shuffle_places(order: np.ndarray, intensity: float, deck: Deck, rng: Rng) -> None:
    """Shuffle the entries at random places: from two of them to all, by the intensity."""
    for turn in range(min(len(order), 2 + int(intensity * (len(order) - 2)))):
        one, other = deck.deal(turn, rng), deck.cards[rng.integers(turn + 1)]
        order[one], order[other] = order[other], order[one]
