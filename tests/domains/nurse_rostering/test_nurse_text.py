"""The text format of Curtois and Qu."""

import numpy as np
import pytest

import hyflex
from domains import NurseRostering
from tests.domains.nurse_rostering.wards import TEXT

FREE = [None] * 7


def random_text(days, seed):
    """Return a ward whose limits differ from nurse to nurse, and may be impossible to keep."""
    rng = np.random.default_rng(seed)
    lines = ["SECTION_HORIZON", days, "SECTION_SHIFTS", "E,480,", "L,600,E", "N,450,E|L|N"]
    lines.append("SECTION_STAFF")
    for nurse in "ABCD":
        most = "|".join(f"{shift}={rng.choice([0, days // 4, days])}" for shift in "ELN")
        runs = rng.choice([3, 5, 24, days]), rng.integers(4), rng.choice([0, 1, 2, 3, 24])
        lines.append(",".join(map(str, (nurse, most, 300 * days, 200 * days, *runs, days // 12))))
    lines += ["SECTION_DAYS_OFF", *(f"{nurse},{rng.integers(days)},{days - 1}" for nurse in "AB")]
    for section in ("ON", "OFF"):
        lines.append(f"SECTION_SHIFT_{section}_REQUESTS")
        lines += [f"{nurse},{rng.integers(days)},{shift},3" for nurse in "ABC" for shift in "EL"]
    lines.append("SECTION_COVER")
    lines += [f"{day},{shift},{rng.integers(3)},100,1" for day in range(days) for shift in "EN"]
    return "\n".join(map(str, lines))


@pytest.fixture
def load(tmp_path):
    def load(text, **options):
        (tmp_path / "ward.txt").write_text(text, encoding="utf-8")
        return NurseRostering(tmp_path / "ward.txt", **options)

    return load


@pytest.mark.parametrize("days", [1, 6, 28, 61, 62, 63, 140])
def test_any_roster_costs_what_the_plain_rules_say(load, days):
    domain, rng = load(random_text(days, days)), np.random.default_rng(days)
    for _ in range(20):
        cells = rng.choice(np.array(["E", "L", "N", None, None]), 4 * days)
        rows = cells.repeat(rng.choice([1, 1, 2, 3, 30], 4 * days))[: 4 * days].reshape(4, -1)
        assert domain.set_solution(0, rows) == domain.evaluate(rows)


@pytest.mark.parametrize("days", [2, 28, 140])
def test_contract(load, days):
    hyflex.check_domain(load(random_text(days, 1)), steps=40)


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("EE..EE.", None),
        ("E..EE..", None),
        ("E..E...", "MinConsecutiveShifts"),
        ("EE.EE..", "MinConsecutiveDaysOff"),
        ("EEEE...", "MaxConsecutiveShifts"),
        ("LE.....", "ShiftRotation"),
        ("LLL....", "MaxShifts"),
        ("EEE..EE", "MaxTotalMinutes"),
        ("E......", "MinTotalMinutes"),
    ],
)
def test_each_hard_rule_is_a_violation(load, row, rule):
    domain = load(TEXT)
    roster = [[None if cell == "." else cell for cell in row], FREE]
    broken = [sentence.split()[3] for sentence in domain.violations(roster)]
    assert broken == ([rule] if rule else [])
    assert (domain.evaluate(roster) >= domain.ward.breach_cost) == bool(rule)


def test_days_off_weekends_and_second_shifts_are_hard(load):
    domain, first = load(TEXT), ["E", "E", *FREE[2:]]
    for second, rule in (
        (["E", *FREE[1:]], "DaysOff"),
        ([*FREE[1:], "E"], "MaxWeekends"),
        ([None, ["E", "L"], *FREE[2:]], "OneShiftPerDay"),
    ):
        assert [each.split()[3] for each in domain.violations([first, second])] == [rule]
    with pytest.raises(hyflex.InputError, match="nurse B has 2 shifts on day 1"):
        domain.set_solution(0, [first, second])


def test_the_soft_cost_and_the_search(load):
    domain = load(TEXT)
    assert domain.objectives([["E", "E", *FREE[2:]], FREE]) == {
        "OverCover": 1, "ShiftOffRequests": 3, "ShiftOnRequests": 2, "UnderCover": 100,
    }  # fmt: skip
    domain.initialise_solution(0)
    assert domain.is_feasible(domain.get_solution(0))
    assert min(domain.apply_heuristic(4, 0, 0) for _ in range(3)) == 0
    assert load(TEXT, heuristics="classic").number_of_heuristics == 4


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("SECTION_COVER", "SECTION_COVERS", "expected one of SECTION_HORIZON"),
        ("SECTION_DAYS_OFF", "SECTION_STAFF", "given twice"),
        ("L,480,E", "L,480,X", "line 6: expected the ID of a shift type"),
        ("B,0\n", "B,7\n", "a day"),
        ("1920,960", "960,1920", "MinTotalMinutes is above"),
        ("2,L,1,100,1", "0,E,1,100,1", "a second cover"),
        ("E=7|L=2", "E=7|E=2", "twice"),
        ("HORIZON\n7", "HORIZON\n1000", "more than the limit"),
    ],
)
def test_mistakes_are_refused(load, old, new, message):
    assert old in TEXT
    with pytest.raises(hyflex.InputError, match=message):
        load(TEXT.replace(old, new))


def test_the_first_benchmark_reaches_its_published_optimum(data_dir):
    domain = NurseRostering(data_dir / "nurse_rostering" / "text" / "Instance1.txt")
    domain.seed(1)
    domain.initialise_solution(0)
    assert min(domain.apply_heuristic(4, 0, 0) for _ in range(30)) == 607


def test_half_a_year_starts_feasible(data_dir):
    domain = NurseRostering(data_dir / "nurse_rostering" / "text" / "Instance20.txt")
    assert domain.violations(domain.create_solution(np.random.default_rng(1))) == []
