"""Group decisions by several acceptances (Kheiri, Mısır and Özcan 2016).

Every member votes on every move and learns the group's verdict, so that its state stays right.
"""

from collections.abc import Sequence

import numpy as np

from hyflex import InputError, Problem
from hyflex.validation import check_number
from hyperheuristics.acceptance.base import Acceptance, make_acceptance
from hyperheuristics.common.parts import PartSpec, check_list, check_numbers

MEMBERS = ("improving_or_equal", "simulated_annealing", "great_deluge")
# Equations 2 and 3 of the paper. It gives no final level, and none of its costs is below 0.
PUBLISHED_MEMBERS = (
    "improving_or_equal",
    {"use": "simulated_annealing", "scale": "largest_change"},
    {"use": "great_deluge", "final_cost": 0},
)
_ROUNDING = 1e-12  # so that strengths of 0.1 and 0.7 reach an alpha of 0.8


class Ensemble(Acceptance):
    """A move passes if the strengths of the members in favour add up to alpha (Equation 1 of
    Kheiri, Mısır and Özcan 2016).

    Parameters
    ----------
    members
        The acceptances that vote. "published" stands for the three in the forms of the paper.
    strengths
        The weight of each member's vote; at least 0. By default 1 each.
    alpha
        From 0 to the sum of the strengths. By default half of it.
    """

    def __init__(
        self,
        members: Sequence[PartSpec] = MEMBERS,
        strengths: Sequence[float] | None = None,
        alpha: float | None = None,
    ) -> None:
        if isinstance(members, str) and members.strip().lower() == "published":
            members = PUBLISHED_MEMBERS
        self.members = tuple(make_acceptance(each) for each in check_list("members", members))
        count = len(self.members)
        self.strengths = (
            np.ones(count) if strengths is None else check_numbers("strengths", strengths)
        )
        if len(self.strengths) != count:
            raise InputError(
                f"strengths must have a number for each of the {count} members, "
                f"not {len(self.strengths)}"
            )
        total = round(float(self.strengths.sum()), 12)
        self.alpha = total / 2 if alpha is None else check_number("alpha", alpha, 0, total)

    def prepare(self, problem: Problem) -> None:
        for member in self.members:
            member.prepare(problem)

    def set_level(self, level: int) -> None:
        for member in self.members:
            member.set_level(level)

    def start(self, problem: Problem, cost: float) -> None:
        for member in self.members:
            member.start(problem, cost)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        return self.support(problem, current, candidate) >= self.alpha * (1 - _ROUNDING)

    def support(self, problem: Problem, current: float, candidate: float) -> float:
        """Return the summed strength of the members that vote for the move."""
        total = 0.0
        for index, member in enumerate(self.members):
            total += self.strengths[index] * member.accept(problem, current, candidate)
        return total

    def update(self, problem: Problem, current: float, candidate: float, accepted: bool) -> None:
        for member in self.members:
            member.update(problem, current, candidate, accepted)


class GroupAnd(Ensemble):
    """G-AND: a move passes if all members vote for it (Kheiri, Mısır and Özcan 2016)."""

    def __init__(self, members: Sequence[PartSpec] = MEMBERS) -> None:
        super().__init__(members)
        self.alpha = float(len(self.members))


class GroupOr(Ensemble):
    """G-OR: a move passes if any member votes for it (Kheiri, Mısır and Özcan 2016)."""

    def __init__(self, members: Sequence[PartSpec] = MEMBERS) -> None:
        super().__init__(members, alpha=0.5)


class GroupVote(Ensemble):
    """G-VOT: a move passes if at least half of the members vote for it (Kheiri, Mısır and Özcan
    2016)."""

    def __init__(self, members: Sequence[PartSpec] = MEMBERS) -> None:
        super().__init__(members)


class GroupProbabilisticVote(Ensemble):
    """G-PVO: a move passes with a probability equal to its share of the votes (Kheiri, Mısır and
    Özcan 2016)."""

    def __init__(self, members: Sequence[PartSpec] = MEMBERS) -> None:
        super().__init__(members)

    def accept(self, problem: Problem, current: float, candidate: float) -> bool:
        votes = self.support(problem, current, candidate)
        return problem.rng.random() * len(self.strengths) < votes
