"""The range of temperatures that suits an instance."""

from domains.exam_timetabling.solution import Conflicts

# Any colder, hardly a move is left that pays for the time.
_WIDEST_RATIO = 1000


def temperatures(conflicts: Conflicts) -> tuple[float, float]:
    """Return the highest and the lowest, by what a typical exam costs."""
    costs = conflicts.closeness[conflicts.closeness > 0]
    least = 0.3 * float(costs.min()) if costs.size else 1.0
    typical = conflicts.students.sum() / conflicts.exams * conflicts.closeness.mean()
    hot = max(1.5 * float(typical), least)
    return hot, max(hot / _WIDEST_RATIO, least)
