"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.vrp.absentees import Absentees
from domains.vrp.inheritance import Inheritance
from domains.vrp.insertion import Pool
from domains.vrp.instance import Instance
from domains.vrp.network import make_network
from hyflex.kit import Checkpoint, Meter


class Workspace(hyflex.CompiledDomain):
    """The part of `VRP` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        size = self.instance.size
        self.network = make_network(self.instance)
        self.meter = Meter()
        self.checkpoint = Checkpoint()
        self.start_of_call = Checkpoint()
        self.pool = Pool(size)
        self.inheritance = Inheritance(size, self.pool)
        self.absentees = Absentees(size)
        # Scratch space: a number for each customer, and the routes that a ruin has reached.
        self.keys = np.zeros(size + 1)
        self.ruined = np.zeros(size, np.uint32)
