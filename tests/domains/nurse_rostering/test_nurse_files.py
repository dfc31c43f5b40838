import pytest
from matplotlib.figure import Figure

from domains import NurseRostering
from hyflex import InputError
from tests.domains.nurse_rostering.wards import SMALL

ROSTER = [["D", None, ["D", "N"], None, None, None, "N"], [None] * 7]
RULE = "<CompleteWeekends>true</CompleteWeekends>"
WEIGHT = "<CompleteWeekends>7</CompleteWeekends>"
COVER = "<Cover><Shift>D</Shift><Min>2</Min></Cover>"


def written(tmp_path, text=SMALL):
    path = tmp_path / "ward.ros"
    path.write_text(text, encoding="utf-8")
    return NurseRostering(path)


def pattern(content):
    return f'<BadPatterns><Pattern weight="1">{content}</Pattern></BadPatterns>'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            RULE,
            "<BrokenWeekends>1</BrokenWeekends>",
            "line 9: <BrokenWeekends> in <Contract> is not",
        ),
        (RULE, "<CompleteWeekend/>", "did you mean 'CompleteWeekends'"),
        (RULE, '<CompleteWeekends cost="5"/>', "attribute cost of <CompleteWeekends> is not"),
        (RULE, RULE * 2, "only one <CompleteWeekends>"),
        (RULE, "<CompleteWeekends>yes</CompleteWeekends>", "expected true or false"),
        (RULE, "<WeekendDefinition>SaturdaySundayMonday</WeekendDefinition>", "not supported"),
        (RULE, "<MaxShiftsPerWeekStartMon>3</MaxShiftsPerWeekStartMon>", "7 days from a Monday"),
        (RULE, "<MaxWorkingWeekendsIncFriNight>3</MaxWorkingWeekendsIncFriNight>", "a Wednesday"),
        (RULE, "<MaxHoursWorked>40</MaxHoursWorked>", "needs the HoursWorked of shift D"),
        (RULE, pattern("<Shift>?</Shift>"), "expected the ID of a shift type"),
        (RULE, pattern("<StartDate>2024-01-01</StartDate>"), "<StartDate> in <Pattern> is not"),
        (RULE, pattern(""), "at least one day"),
        (WEIGHT, "<Weekends>7</Weekends>", "<Weekends> in <MasterWeights> is not"),
        (WEIGHT, WEIGHT.replace("7", "-7"), "line 20: expected the value"),
        (COVER, COVER * 2, "a second <Cover> for shift D on 2024-01-01"),
        (COVER, COVER.replace(">D<", ">X<"), "line 16: expected the ID of a shift type"),
        (COVER, "<Cover><Min>2</Min></Cover>", "expected <Shift> or <TimePeriod>"),
        ("<Day>Monday", "<Day>Mon", "'Mon' in <Day> is not supported"),
        ('ID="=Zoë"', 'ID="007"', "a second <Employee> has the ID '007'"),
        ('Contract ID="all"', 'Contract ID="some"', "expected the ID of a contract"),
        ("2024-01-07", "2023-01-07", "EndDate is before"),
        ("2024-01-07", "2025-01-07", "373 days are more than the limit of 61"),
        ("2024-01-07", "7 January", "expected a date such as"),
        ("22:00:00", "ten", "line 4: expected a time"),
        ("<SchedulingPeriod", '<!DOCTYPE a [<!ENTITY b "c">]><SchedulingPeriod', "DOCTYPE"),
        ("SchedulingPeriod", "Roster", "expected <SchedulingPeriod>"),
    ],
)
def test_a_faulty_or_unsupported_ward_is_refused_by_name(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        written(tmp_path, SMALL.replace(old, new))


@pytest.mark.parametrize("name", ["MinNumAssignments"])
def test_a_rule_that_hyflex_skips_is_refused_once_it_could_cost(tmp_path, name):
    element = f"<{name}>3</{name}>"
    text = SMALL.replace(RULE, element)
    assert written(tmp_path, text).evaluate(ROSTER) == 100
    with pytest.raises(InputError, match=f"<{name}> is not supported"):
        written(tmp_path, text.replace(WEIGHT, element))


def test_weights_whose_sum_could_not_be_exact_are_refused(tmp_path):
    text = SMALL.replace(">10<", ">1000000000<").replace(">3<", ">1000000<")
    with pytest.raises(InputError, match="too large"):
        written(tmp_path, text.replace("MaxConsecutive", "MinConsecutive"))


def test_a_roster_is_written_as_a_table_and_read_back(tmp_path):
    domain, path = written(tmp_path), tmp_path / "roster.csv"
    domain.write_solution(ROSTER, path)
    header, *rows = path.read_text(encoding="utf-8-sig").splitlines()
    assert header.startswith("Employee,Mon 2024-01-01,Tue 2024-01-02,")
    assert rows == ["007,D,,D+N,,,,N", "'=Zoë,,,,,,,"]
    assert domain.read_solution(path) == ROSTER


@pytest.mark.parametrize(
    "text",
    [
        "Name;1/1/24;1/2/24;1/3/24;1/4/24;1/5/24;1/6/24;1/7/24\r\n=Zoë\r\n7;d;;n + d;-;;;N\r\n",
        "Week 1\n\nEmployee\t1\t2\t3\t4\t5\t6\t7\n7.0\tD\t\tD+N\t\t\t\tN\n'=Zoë\t\t\t\t\t\t\t\n",
        ",".join(["Notes", "Employee", *(f"2024-01-0{day}" for day in range(7, 0, -1))])
        + "\nnew,007,N,,,,D+N,,D\n,=Zoë,,,,,,,\n",
    ],
)
def test_a_roster_survives_a_spreadsheet(tmp_path, text):
    path = tmp_path / "roster.csv"
    path.write_text(text, encoding="utf-16")
    assert written(tmp_path).read_solution(path) == ROSTER


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("D+N", "D+X", r"line 2: expected a shift type \(D, N\)"),
        ("007", "008", "line 2: expected the ID of an employee"),
        ("'=Zoë", "7", "line 3: a second row for the employee 007"),
        ("'=Zoë,,,,,,,", "", "expected a row for the employee =Zoë"),
        ("2024-01-03", "2024-02-03", "expected a column for 2024-01-03"),
        ("Sun 2024-01-07", "Sun 2024-01-07,Mon 2024-01-08", "found 8 for the days"),
    ],
)
def test_a_faulty_roster_is_refused(tmp_path, old, new, message):
    domain, path = written(tmp_path), tmp_path / "roster.csv"
    domain.write_solution(ROSTER, path)
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError, match=message):
        domain.read_solution(path)


def test_random_wards_follow_their_seed():
    empty = [[None] * 28] * 20
    costs = [NurseRostering(f"random:20:{seed}").evaluate(empty) for seed in (1, 1, 2)]
    assert costs[0] == costs[1] != costs[2]
    with pytest.raises(InputError, match="nurses are more than the limit"):
        NurseRostering("random:1000000")


def test_the_picture_labels_each_assignment(tmp_path):
    axes = Figure().subplots()
    written(tmp_path).draw(ROSTER, axes)
    assert [text.get_text() for text in axes.texts] == ["D", "D+N", "N"]
