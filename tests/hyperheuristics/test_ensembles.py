import itertools

import pytest

from hyperheuristics.acceptance import (
    Ensemble,
    GreatDeluge,
    GroupAnd,
    GroupOr,
    GroupProbabilisticVote,
    GroupVote,
    ImprovingOrEqual,
    LateAcceptance,
    SimulatedAnnealing,
)
from tests.hyperheuristics.toys import rate, started, walk


def voters(votes):
    return ["all_moves" if vote else "only_improving" for vote in votes]


def verdict(ensemble):
    return walk(ensemble, started(ensemble, 1), 1, [2])[0]


@pytest.mark.parametrize("size", [1, 2, 3, 4])
def test_truth_tables(size):
    for votes in itertools.product([False, True], repeat=size):
        assert verdict(GroupAnd(voters(votes))) == all(votes)
        assert verdict(GroupOr(voters(votes))) == any(votes)
        assert verdict(GroupVote(voters(votes))) == (2 * sum(votes) >= size)


@pytest.mark.parametrize(("in_favour", "margin"), [(0, 0), (6, 0.03), (10, 0)])
def test_the_probabilistic_vote_accepts_at_the_share_of_votes(in_favour, margin):
    ensemble = GroupProbabilisticVote(voters([index < in_favour for index in range(10)]))
    frequency = rate(ensemble, started(ensemble, 1), 1, 2)
    assert frequency == pytest.approx(in_favour / 10, abs=margin)


def test_the_general_model_adds_up_strengths_without_rounding_errors():
    for votes in itertools.product([False, True], repeat=3):
        ensemble = Ensemble(voters(votes), strengths=[0.1, 0.7, 0.2], alpha=0.8)
        assert verdict(ensemble) == (votes[1] and (votes[0] or votes[2]))


def test_the_default_members_are_the_papers():
    kinds = [type(member) for member in GroupVote().members]
    assert kinds == [ImprovingOrEqual, SimulatedAnnealing, GreatDeluge]


@pytest.mark.parametrize(
    ("group", "other", "history"),
    [(GroupOr, "all_moves", [20, 5]), (GroupAnd, "only_improving", [10, 5])],
)
def test_members_learn_the_groups_verdict(group, other, history):
    ensemble = group([other, LateAcceptance(2)])
    walk(ensemble, started(ensemble, 10), 10, [20, 5])
    assert ensemble.members[1].history.tolist() == history


def test_a_member_that_is_listed_twice_keeps_two_states():
    late = LateAcceptance(3)
    ensemble = GroupVote([late, late])
    walk(ensemble, started(ensemble, 10), 10, [5])
    assert [member.history.tolist() for member in ensemble.members] == [[5, 10, 10]] * 2


def test_ensembles_nest():
    inner = {"use": "g_or", "members": voters([False, True])}
    assert verdict(GroupAnd([inner, "all_moves"]))
    assert not verdict(GroupAnd([inner, "only_improving"]))
