"""Parts for the authors of compiled domains. docs/kit.md is the guide."""

from hyflex.kit.crossovers import Crossovers
from hyflex.kit.sampling import Deck, shuffle_places, two_distinct
from hyflex.kit.strengths import geometric, mutation_count, trial_count

__all__ = [
    "Crossovers",
    "Deck",
    "geometric",
    "mutation_count",
    "shuffle_places",
    "trial_count",
    "two_distinct",
]
