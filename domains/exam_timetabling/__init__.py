"""Examination timetabling: the Toronto benchmark, and users' own enrolments."""

from domains.exam_timetabling.domain import ExamTimetabling

__all__ = ["ExamTimetabling"]
