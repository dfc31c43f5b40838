"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.common.curve import curve_order
from domains.tsp.heuristics.chains import Chain
from domains.tsp.heuristics.directed import StretchSwap
from domains.tsp.heuristics.simple_moves import Relocation, Reversal
from domains.tsp.instance import Instance
from domains.tsp.metric import DirectedMetric, Metric
from domains.tsp.neighbours import find_neighbours
from domains.tsp.ring import Ring
from domains.tsp.solution import LIN_KERNIGHAN, THREE_OPT
from hyflex.kit import Crossovers, Deck, Meter

_MOST_LINKS = 10
# Nearest neighbour takes time in proportion to the square of the size: a tenth of a second here.
_MOST_FOR_NEAREST_NEIGHBOUR = 40_000


class Workspace(hyflex.CompiledDomain):
    """The part of `TSP` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.metric = (DirectedMetric if instance.is_directed else Metric)(instance)
        self.nearest, self.candidates = find_neighbours(instance, self.metric)
        self.first_reversal = Reversal(self.nearest, takes_first=True)
        self.best_reversal = Reversal(self.nearest, takes_first=False)
        self.relocation = Relocation(self.candidates)
        self.short_chain = Chain(self.nearest, THREE_OPT, 1)
        self.long_chain = Chain(self.candidates, LIN_KERNIGHAN, _MOST_LINKS)
        self.stretch_swap = StretchSwap(self.candidates)
        is_large = instance.matrix is None and instance.size > _MOST_FOR_NEAREST_NEIGHBOUR
        self.curve = np.array(curve_order(instance.coordinates) if is_large else [], np.uint32)
        self.ring = Ring(instance.size)
        self.deck = Deck(instance.size)
        self.crossovers = Crossovers(instance.size)
        self.meter = Meter()
