"""What the heuristics work with: the shop's data, and scratch space."""

import numpy as np

import hyflex
from domains.flow_shop.insertion_beam import InsertionBeam
from domains.flow_shop.scan import Scan
from domains.flow_shop.sequence import Sequence, Shop
from domains.flow_shop.window_beam import WindowBeam
from hyflex.kit import Crossovers, Deck


class Workspace(hyflex.CompiledDomain):
    """The part of `FlowShop` that its heuristics use."""

    def __init__(self, times: np.ndarray) -> None:
        self.shop = Shop(times)
        self.sequence = Sequence(self.shop)
        self.scan = Scan(self.shop)
        self.insertion_beam = InsertionBeam(self.shop)
        self.window_beam = WindowBeam(self.shop)
        self.crossovers = Crossovers(self.shop.jobs)
        self.deck = Deck(self.shop.jobs)
        self.loose = np.zeros(self.shop.jobs, np.int32)
