"""What the heuristics work with: the square's data, and scratch space."""

import hyflex
from domains.magic_square.instance import Instance
from domains.magic_square.layout import Layout
from domains.magic_square.placement import Placement
from domains.magic_square.solution import Lines


class Workspace(hyflex.CompiledDomain):
    """The part of `MagicSquare` that its heuristics use."""

    def __init__(self, instance: Instance) -> None:
        self.placement = None if instance.is_small else Placement(instance)
        self.lines = Lines(instance)
        self.layout = Layout(self.placement)
