"""What the heuristics work with: the formula's data, and scratch space."""

import numpy as np

import hyflex
from domains.max_sat.formula import Formula, WeightedFormula
from domains.max_sat.heuristics.weighting import Walker
from domains.max_sat.instance import Instance
from domains.max_sat.trail import Trail
from hyflex.kit import Deck, Meter


class Workspace(hyflex.CompiledDomain):
    """The part of `MaxSat` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.formula = (Formula if instance.weights is None else WeightedFormula)(instance)
        self.deck = Deck(self.formula.variables)
        self.meter = Meter(per_microsecond=1 / self.formula.flip_work)  # A unit is a flip.
        self.tied = np.zeros(self.formula.variables, np.uint32)
        self.trail = Trail(self.formula)
        self.walker = Walker(self.formula)
