"""High school timetabling in the XHSTT format of ITC 2011."""

from domains.school_timetabling.domain import SchoolTimetabling
from domains.school_timetabling.timetable import SubEvent

__all__ = ["SchoolTimetabling", "SubEvent"]
