"""Turning the ledger's count of elementary steps into reported work."""

from typing import TYPE_CHECKING

from hyflex import compiled

if TYPE_CHECKING:
    from domains.school_timetabling.domain import SchoolTimetabling

_EFFORT_PER_MICROSECOND = 30


@compiled(inline=True)
def start_work(self: "SchoolTimetabling") -> None:
    """Count from zero."""
    self.ledger.effort = 0


@compiled
def report_work(self: "SchoolTimetabling") -> None:
    """Report the effort since `start_work`."""
    self.add_work(self.ledger.effort / _EFFORT_PER_MICROSECOND)
