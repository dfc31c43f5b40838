"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.qap.instance import Instance
from domains.qap.solution import Entries
from domains.qap.trails import Trails
from domains.qap.vacancies import Vacancies
from domains.qap.walker import Walker
from hyflex.kit import Meter

# For pricing a swap from the matrices alone, which jumps about in memory.
_CELLS_A_MICROSECOND = 100


class Workspace(hyflex.CompiledDomain):
    """The part of `QAP` that its heuristics use.

    The tables that price any swap at once take cubic time to fill, so a large instance has none.
    """

    def __init__(self, instance: Instance, *, has_tables: bool) -> None:
        self.instance = instance
        self.size = size = instance.size
        self.entries = Entries(instance)
        self.vacancies = Vacancies(size)
        self.meter = Meter(_CELLS_A_MICROSECOND)
        self.has_tables = has_tables
        if has_tables:
            self.walker = Walker(instance)
            self.barred_until = np.zeros((size, size), np.int32)
            self.trails = Trails(size)
