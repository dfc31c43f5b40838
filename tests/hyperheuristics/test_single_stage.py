import pytest

import hyflex
from hyperheuristics import LAHC, RPNAM, SingleStage, create
from hyperheuristics.acceptance import GroupAnd
from tests.hyperheuristics.toys import Bits, L, M, R, X, run, scripted


def calls(method, steps, *heuristics):
    domain = scripted(*heuristics)
    run(domain, method, steps)
    return domain.calls


def test_the_default_is_simple_random_with_improving_or_equal():
    named = SingleStage("simple_random", "improving_or_equal")
    assert run(Bits(), SingleStage(), 60).trace == run(Bits(), named, 60).trace


def test_only_accepted_candidates_become_current():
    assert calls(SingleStage(), 4, (M, [5, -2, 1])).column("before") == [100, 100, 98, 98]


def test_rp_nam_and_lahc_pass_their_parameters_on():
    assert calls(RPNAM(probability=1), 3, (M, 1)).column("before") == [100, 101, 102]
    assert calls(LAHC(length=2), 4, (M, [-9, 4, 4])).column("before") == [100, 91, 95, 95]


def test_the_strengths_reach_the_heuristics():
    first = calls(SingleStage(intensity_of_mutation=0.7, depth_of_search=1), 1, (M, 0))[0]
    assert (first.intensity, first.depth) == (0.7, 1)


def test_crossovers_are_left_out_unless_asked_for():
    heuristics = (M, 1), (X, 1), (R, 1), (L, 0)
    assert set(calls(SingleStage(), 50, *heuristics).column("heuristic")) == {0, 2, 3}
    asked = SingleStage(types="crossover, mutation")
    assert set(calls(asked, 50, *heuristics).column("heuristic")) == {0, 1}


def test_a_crossovers_partner_is_the_best_solution():
    log = calls(SingleStage(acceptance="all_moves"), 4, (X, [-5, 9, -20, 1]))
    assert log.column("partner") == [100, 95, 95, 84]


def test_types_that_the_domain_lacks_are_refused():
    with pytest.raises(hyflex.InputError, match="no heuristic of the types local_search"):
        calls(SingleStage(types=["local_search"]), 5, (M, 0))


def test_fb_follows_each_mutation_with_a_climb_before_judging():
    log = calls(SingleStage(framework="FB"), 60, (M, 2), (L, -3))
    assert "00" not in "".join(map(str, log.column("heuristic")))
    assert "11" in "".join(map(str, log.column("heuristic")))
    assert log.column("before")[1:] == log.column("after")[:-1]


def test_fc_selects_only_mutations_and_judges_the_climbed_result():
    log = calls(SingleStage(framework="FC", hill_climber=2), 6, (M, 2), (L, 0), (L, [-1, -3]))
    assert log.column("heuristic") == [0, 2] * 3
    assert log.column("before") == [100, 102, 100, 102, 99, 101]


def test_fd_judges_the_mutation_and_the_climb_apart():
    log = calls(SingleStage(framework="FD"), 4, (M, [2, -2]), (L, -3))
    assert log.column("heuristic") == [0, 1, 0, 1]
    assert log.column("before") == [100, 100, 97, 95]


@pytest.mark.parametrize("framework", ["FB", "FC", "FD"])
@pytest.mark.parametrize("only", [["flip", "redraw"], ["clear"]])
def test_with_one_kind_of_heuristic_every_framework_is_fa(framework, only):
    results = [run(Bits(only=only), SingleStage(framework=each), 40) for each in ("FA", framework)]
    assert results[0].trace == results[1].trace


def test_the_hill_climber_must_be_a_local_search():
    with pytest.raises(hyflex.InputError, match=r"local searches \(1\), not 0"):
        calls(SingleStage(framework="FB", hill_climber=0), 5, (M, 0), (L, 0))


class Last:
    def prepare(self, problem, heuristics):
        self.gains = []

    def select(self, problem, heuristics):
        return heuristics[-1]

    def update(self, problem, heuristic, current, candidate):
        self.gains.append(current - candidate)

    def learned(self):
        return {"gains": self.gains}


class SmallSteps:
    def accept(self, problem, current, candidate):
        return abs(candidate - current) <= 2


def test_plain_parts_plug_in_and_start_afresh_in_each_run():
    method = SingleStage(Last(), SmallSteps)
    for _ in range(2):
        domain = scripted((M, 0), (M, [2, -5, -1]))
        assert hyflex.solve(domain, method, steps=3).learned == {"gains": [-2, 5, 1]}
        assert domain.calls.column("before") == [100, 102, 102]


def test_a_plain_acceptance_votes_beside_built_in_ones():
    method = SingleStage(acceptance=GroupAnd([SmallSteps(), "improving_or_equal"]))
    domain = scripted((M, [2, -5, -1]))
    hyflex.solve(domain, method, steps=4)
    assert domain.calls.column("before") == [100, 100, 100, 99]


def test_a_part_in_a_file_is_found_from_the_configs_folder(tmp_path):
    (tmp_path / "mine.py").write_text(
        "class Below:\n"
        "    def __init__(self, limit):\n"
        "        self.limit = limit\n"
        "    def accept(self, problem, current, candidate):\n"
        "        return candidate < self.limit\n"
    )
    acceptance = {"use": "g_or", "members": [{"use": "mine.py:Below", "limit": 102}]}
    domain = scripted((M, 1))
    hyflex.solve(domain, create("single_stage", {"acceptance": acceptance}, tmp_path), steps=3)
    assert domain.calls.column("before") == [100, 101, 101]


def test_an_acceptance_that_forgets_to_return_is_named():
    class Forgetful:
        def accept(self, problem, current, candidate):
            pass

    with pytest.raises(hyflex.InputError, match=r"Forgetful\.accept must return True or False"):
        hyflex.solve(Bits(), SingleStage(acceptance=Forgetful()), steps=3)
