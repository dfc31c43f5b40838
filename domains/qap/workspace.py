"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.qap.instance import Instance
from domains.qap.solution import Entries
from domains.qap.trails import Trails
from domains.qap.vacancies import Vacancies
from domains.qap.walker import Walker


class Workspace(hyflex.CompiledDomain):
    """The part of `QAP` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        size = self.instance.size
        self.entries = Entries(self.instance)
        self.walker = Walker(self.instance)
        self.barred_until = np.zeros((size, size), np.int32)
        self.trails = Trails(size)
        self.vacancies = Vacancies(size)
