"""The two hill climbers of Kheiri (2014, 3.2.3). Both aim their moves at violated constraints."""

from domains.school_timetabling.state.pieces import HARD, State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng
from hyflex.kit import geometric


def ejection_chains(self: Workspace, state: State, rng: Rng) -> None:
    """Follow an ejection chain from each of 2 to 50 defects."""
    self.meter.start()
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for _ in range(int(geometric(self.depth_of_search, 2, 50)) if defects.count else 0):
        if self.meter.is_late(self):
            break
        self.ejection.follow(state, defects.draw(rng), rng)
    self.meter.report(self)


def first_improvement(self: Workspace, state: State, rng: Rng) -> None:
    """Try 20 to 1000 repairs of defects, and keep each one that lowers the cost."""
    self.meter.start()
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for _ in range(int(geometric(self.depth_of_search, 20, 1000)) if defects.count else 0):
        if self.meter.is_late(self):
            break
        self.editor.begin()
        moved = self.moves.repair(state, defects.draw(rng), state.totals[HARD] > 0, rng)
        if moved and self.ledger.is_no_worse(state, -1):
            self.editor.keep(state)
        else:
            self.editor.cancel(state)
    self.meter.report(self)
