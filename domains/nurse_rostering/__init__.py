"""Nurse rostering, the personnel scheduling domain of HyFlex."""

from domains.nurse_rostering.domain import NurseRostering

__all__ = ["NurseRostering"]
