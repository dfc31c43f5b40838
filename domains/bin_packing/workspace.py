"""What the heuristics work with: the instance's data, and scratch space."""

import numpy as np

import hyflex
from domains.bin_packing.exchanger import Exchanger
from domains.bin_packing.first_fit import FirstFit
from domains.bin_packing.instance import Instance
from domains.bin_packing.repacker import Repacker
from domains.bin_packing.solution import Items
from hyflex.kit import Meter


class Workspace(hyflex.CompiledDomain):
    """The part of `BinPacking` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.items = Items(self.instance)
        self.first_fit = FirstFit(self.items)
        self.exchanger = Exchanger()
        self.repacker = Repacker(self.items)
        self.meter = Meter()
        count = self.items.count
        self.loose = np.zeros(count, np.int32)
        self.chosen = np.zeros(count, np.int32)
        self.is_taken = np.zeros(count, np.bool_)
        self.ranking = np.zeros(2 * count, np.int32)
        self.keys = np.zeros(2 * count, np.int64)
