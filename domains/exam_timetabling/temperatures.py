"""The range of temperatures that suits an instance."""

from domains.exam_timetabling.solution import Conflicts


def temperatures(conflicts: Conflicts) -> tuple[float, float]:
    """Return the highest and the lowest: what a typical exam costs, and less than any change."""
    costs = conflicts.closeness[conflicts.closeness > 0]
    cold = 0.3 * float(costs.min()) if costs.size else 1.0
    typical = conflicts.students.sum() / conflicts.exams * conflicts.closeness.mean()
    return max(float(typical), cold), cold
