"""The cost of a roster from scratch, day by day in plain Python, apart from the compiled rules."""

from domains.nurse_rostering.checking.penalties import Penalty, changed_fixed_cells, penalties

__all__ = ["Penalty", "changed_fixed_cells", "penalties"]
