"""Turning the ledger's count of elementary steps into reported work."""

from domains.school_timetabling.workspace import Workspace
from hyflex import compiled

_EFFORT_PER_MICROSECOND = 30


@compiled(inline=True)
def start_work(self: Workspace) -> None:
    """Count from zero."""
    self.ledger.effort = 0


@compiled
def report_work(self: Workspace) -> None:
    """Report the effort since `start_work`."""
    self.add_work(self.ledger.effort / _EFFORT_PER_MICROSECOND)
