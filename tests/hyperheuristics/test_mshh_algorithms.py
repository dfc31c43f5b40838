"""MSHH and DRW against their printed algorithms, written out here line by line.

The domain has one heuristic whose changes are scripted, so both sides must give it the same inputs.
"""

import math
from fractions import Fraction

import numpy as np
import pytest

import hyflex
from hyperheuristics import DRW, MSHH
from tests.hyperheuristics.toys import Bits, M, run, scripted

TAU, D, S1, S2, C = 2, 4, 8, 3, (0, 3, 6)
START, STEPS = 400, 330


class Printed:
    """Algorithms 2 to 4 of Kheiri and Özcan (2016), or 17 to 19 of Kheiri (2014), on bare costs."""

    def __init__(self, is_journal, changes):
        self.is_journal, self.changes, self.inputs = is_journal, iter(changes), []

    def update_epsilon(self):
        self.epsilon = Fraction(math.floor(math.log(self.best)) + C[self.counter], self.best)

    def move(self):
        self.inputs.append(self.current)
        new = self.current + next(self.changes)
        if new < self.current or new < (1 + self.epsilon) * self.best:
            self.current = new
        is_better, self.best = self.current < self.best, min(self.best, self.current)
        return is_better

    def stage_one(self):
        self.current = self.best  # line 32 of Algorithm 2, and line 2
        stalled_since = len(self.inputs)
        if not self.is_journal:
            self.update_epsilon()
            self.improved_at = len(self.inputs)
        while len(self.inputs) - stalled_since < S1:
            if len(self.inputs) - self.improved_at >= D:  # lines 4 to 8
                self.current = self.best if self.is_journal else self.current
                self.update_epsilon()
                self.improved_at = len(self.inputs)
            before = self.best
            for _ in range(TAU):  # lines 9 to 21
                if self.move():
                    self.improved_at = len(self.inputs)
            stalled_since = len(self.inputs) if self.best < before else stalled_since

    def stage_two(self, given):
        for step in range(S2):
            self.best = self.current = given  # lines 2 and 5
            if self.is_journal or step == 0:
                self.update_epsilon()  # line 3
            reached = []
            for _ in range(TAU):  # lines 6 to 12
                self.move()
                reached += [self.current] if self.current != given else []
            given = min(reached, default=given)  # line 25 of Algorithm 2
        return given

    def run(self, draws):
        self.best = input_two = START  # lines 5 to 7
        self.counter = self.improved_at = 0
        self.update_epsilon()
        while len(self.inputs) < STEPS:
            input_one = self.best
            self.stage_one()  # lines 9 to 11
            is_last = self.counter == len(C) - 1
            if self.is_journal and is_last:  # lines 12 to 14
                self.best, self.counter = self.current, 0
            if not next(draws, False):  # lines 15 and 30
                self.update_epsilon()
                continue
            is_stuck = self.best >= (input_two if self.is_journal else input_one)  # line 16
            input_two = self.current if is_stuck and is_last else self.best
            self.counter = (self.counter + 1) % len(C) if is_stuck else 0
            input_two = self.stage_two(input_two)  # lines 23 to 26
        return self.inputs[:STEPS]


@pytest.mark.parametrize("variant", ["thesis", "journal"])
@pytest.mark.parametrize("probability", [0, 0.6, 1])
@pytest.mark.parametrize("seed", range(8))
def test_mshh_makes_the_moves_of_its_printed_algorithms(variant, probability, seed):
    odds = [0.01, 0.05, 0.12, 0.12, 0.25, 0.2, 0.15, 0.1]
    changes = np.random.default_rng(seed).choice([-31, -4, -1, 0, 1, 3, 5, 9], 2 * STEPS, p=odds)
    domain = scripted((M, changes.tolist()), start=START)
    durations = (f"{length} steps" for length in (TAU, D, S1))
    method = MSHH(*durations, S2, probability, C, relay=False, variant=variant)
    stages = [row["stage"] for row in run(domain, method, STEPS, seed).learned["history"]]
    draws = (stage == 1 for at, stage in enumerate(stages[1:]) if stages[at] == 0)
    printed = Printed(variant == "journal", changes.tolist())
    assert domain.calls.column("before") == printed.run(draws)


@pytest.mark.parametrize("variant", ["thesis", "journal"])
def test_mshh_keeps_epsilon_as_the_best_falls(variant):
    domain = scripted((M, [-357, 1]), start=364)
    result = run(domain, MSHH("1 step", None, None, variant=variant), 3)
    assert result.learned["history"][0]["threshold"] == pytest.approx(7 * (1 + 5 / 364))
    assert domain.calls.column("before") == [364, 7, 7]


@pytest.mark.parametrize("variant", ["thesis", "journal"])
def test_stage_one_resumes_from_the_last_greedy_step_even_if_that_is_worse(variant):
    domain = scripted((M, [50, -10, 2, 2, 2, 0]))
    method = MSHH("1 step", None, "1 step", 4, 1, relay=False, variant=variant)
    assert run(domain, method, 6).cost == 90
    assert domain.calls.column("before") == [100, 100, 90, 92, 94, 94]


@pytest.mark.parametrize(("variant", "last"), [("thesis", 102), ("journal", 100)])
def test_only_the_journal_version_returns_to_the_best_after_d(variant, last):
    domain = scripted((M, 1))
    run(domain, MSHH("1 step", "2 steps", None, variant=variant), 3)
    assert domain.calls.column("before") == [100, 101, last]


@pytest.mark.parametrize(("variant", "last"), [("thesis", 100), ("journal", 102)])
def test_only_the_journal_version_adopts_the_current_solution_without_stage_two(variant, last):
    domain = scripted((M, 1))
    run(domain, MSHH("1 step", None, "2 steps", 1, 0, [0], variant=variant), 3)
    assert domain.calls.column("before") == [100, 101, last]


def test_an_unknown_variant_is_refused():
    with pytest.raises(hyflex.InputError, match="thesis"):
        MSHH(variant="paper")


def test_drw_keeps_epsilon_as_the_best_falls():
    result = run(scripted((M, [-990, 1]), start=1000), DRW(None, None), 2)
    assert 10.08 <= result.learned["history"][0]["threshold"] <= 10.14 + 1e-9


def test_drw_goes_on_from_its_greedy_stage_but_measures_from_the_best():
    # At a best of 100, the threshold lies between 106 and 110.
    domain = scripted((M, [50, 50, 50, 5, 5, -1, 0]))
    run(domain, DRW("2 steps", "3 steps", "1 step"), 7)
    assert domain.calls.column("before") == [100, 100, 100, 100, 105, 105, 100]


@pytest.mark.parametrize("name", [MSHH, DRW])
def test_compiled_stages_share_one_threshold_as_plain_ones_do(name):
    method = MSHH("2 steps", "5 steps", "9 steps", variant="journal") if name is MSHH else DRW()
    plain, compiled = run(Bits(20), method, 300), hyflex.solve(Bits(20), method, steps=300, seed=1)
    assert plain.learned["history"] == compiled.learned["history"]
