"""The two hill climbers of Kheiri (2014, 3.2.3). Both aim their moves at violated constraints."""

from domains.school_timetabling.heuristics.effort import report_work, start_work
from domains.school_timetabling.state.pieces import HARD, State
from domains.school_timetabling.workspace import Workspace
from hyflex import Rng
from hyflex.kit import geometric


def ejection_chains(self: Workspace, state: State, rng: Rng) -> None:
    """Follow an ejection chain from each of 2 to 50 defects."""
    start_work(self)
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for _ in range(int(geometric(self.depth_of_search, 2, 50)) if defects.count else 0):
        if self.out_of_time():
            break
        self.ejection.follow(state, defects.draw(rng), rng)
    report_work(self)


def first_improvement(self: Workspace, state: State, rng: Rng) -> None:
    """Try 20 to 1000 repairs of defects, and keep each one that lowers the cost."""
    start_work(self)
    defects = self.moves.defects
    defects.collect_either(state, rng)
    for trial in range(int(geometric(self.depth_of_search, 20, 1000)) if defects.count else 0):
        if trial % 64 == 63 and self.out_of_time():
            break
        self.editor.begin()
        moved = self.moves.repair(state, defects.draw(rng), state.totals[HARD] > 0, rng)
        if moved and self.ledger.is_no_worse(state, -1):
            self.editor.keep(state)
        else:
            self.editor.cancel(state)
    report_work(self)
