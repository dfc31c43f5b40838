import functools
import json

import pytest

import hyflex
from domains import NurseRostering
from tests.domains.nurse_rostering.wards import SMALL, RandomWard

load = functools.cache(NurseRostering)


def written(tmp_path, text):
    path = tmp_path / "ward.ros"
    path.write_text(text, encoding="utf-8")
    return NurseRostering(path)


def test_every_oracle_cost_is_matched_rule_by_rule(data_dir, oracle_dir):
    records = (oracle_dir / "nurse_rostering.jsonl").read_text().splitlines()
    assert len(records) == 132
    for record in map(json.loads, records):
        domain = load(data_dir / "nurse_rostering" / f"{record['instance']}.ros")
        expected = {rule: cost for rule, cost in record["breakdown"].items() if cost}
        case = record["instance"], record["kind"]
        assert domain.objectives(record["solution"]) == expected, case
        assert domain.set_solution(0, record["solution"]) == record["cost"], case


@pytest.mark.parametrize("days", [1, 2, 9, 31, 61])
def test_compiled_rules_agree_with_the_checker_on_every_calendar(tmp_path, days):
    for seed in range(7 * days, 7 * days + 7):
        ward = RandomWard(seed, days)
        domain = written(tmp_path, ward.text())
        for _ in range(12):
            roster = ward.roster()
            assert domain.set_solution(0, roster) == domain.evaluate(roster), seed


@pytest.mark.parametrize(("seed", "days"), [(5, 1), (6, 2), (4, 9), (6, 16), (2, 31), (5, 61)])
def test_contract_on_wards_with_every_rule(tmp_path, seed, days):
    hyflex.check_domain(written(tmp_path, RandomWard(seed, days).text()), steps=25)


def test_a_small_roster_is_explained_by_nurse_and_rule(tmp_path):
    domain = written(tmp_path, SMALL)
    roster = [["D"] * 6 + [None], [None] * 7]
    assert domain.evaluate(roster) == 3 * 10 + 7 + 100
    assert domain.is_feasible(roster)
    assert domain.explain(roster) == [
        "nurse 007 breaks MaxConsecutiveWorkingDays from 2024-01-01 to 2024-01-06: penalty 30",
        "nurse 007 breaks CompleteWeekends from 2024-01-06 to 2024-01-07: penalty 7",
        "the cover of shift D breaks MinUnderStaffing with 1 against 2 on 2024-01-01: penalty 100",
    ]


@pytest.mark.parametrize("roster", [None, "DD", [], [["D"] * 7], [[1] * 7] * 2, [["X"] * 7] * 2])
def test_what_is_not_a_roster_is_refused(tmp_path, roster):
    with pytest.raises(hyflex.InputError, match=r"2 rows of 7 days|unknown shift type"):
        written(tmp_path, SMALL).set_solution(0, roster)


def test_a_rules_own_weight_replaces_the_master_weight(tmp_path):
    text = SMALL.replace("<MaxConsecutiveWorkingDays>3", '<MaxConsecutiveWorkingDays weight="4">3')
    parts = written(tmp_path, text).objectives([["D"] * 5 + [None] * 2, [None] * 7])
    assert parts["MaxConsecutiveWorkingDays"] == 2 * 4


def test_cover_without_any_weight_is_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="cover has no weight.*MinUnderStaffing"):
        written(tmp_path, SMALL.replace("<MinUnderStaffing>100</MinUnderStaffing>", ""))
