"""Parts for the authors of compiled domains. docs/kit.md is the guide."""

from hyflex.kit.annealing import TEMPERATURE, accepts, tolerated_rise
from hyflex.kit.checkpoint import Checkpoint
from hyflex.kit.crossovers import Crossovers
from hyflex.kit.index_set import IndexSet, SolutionIndexSet
from hyflex.kit.meter import Meter
from hyflex.kit.ragged import RaggedLists
from hyflex.kit.sampling import Deck, shuffle_places, two_distinct
from hyflex.kit.strengths import geometric, mutation_count, trial_count

__all__ = [
    "TEMPERATURE",
    "Checkpoint",
    "Crossovers",
    "Deck",
    "IndexSet",
    "Meter",
    "RaggedLists",
    "SolutionIndexSet",
    "accepts",
    "geometric",
    "mutation_count",
    "shuffle_places",
    "tolerated_rise",
    "trial_count",
    "two_distinct",
]
