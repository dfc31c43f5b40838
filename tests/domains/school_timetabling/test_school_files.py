import json
import pickle
import re
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

from domains import SchoolTimetabling
from domains.school_timetabling import SubEvent
from experiments.cli import main
from hyflex import InputError
from tests.domains.school_timetabling.schools import (
    archive,
    constraint,
    fields,
    refer,
    refer_all,
    small_school,
)

SCHOOL = small_school(constraint("AvoidClashes", refer_all("Resource", ["7a"]), required=True))
TIMETABLE = [
    SubEvent("Maths", 1),
    SubEvent("Maths", 2, "Mo1", {"Room": "Lab"}),
    SubEvent("Art", 2, "Tu2"),
    SubEvent("Assembly", 1, "Mo1"),
]


def group(name, *solutions, of="School"):
    inner = "".join(refer("Solution", of, fields(Events=events)) for events in solutions)
    return f'<SolutionGroup Id="{name}">{inner}</SolutionGroup>'


def art(inner):
    return refer("Event", "Art", inner)


def seat(resource, role):
    return refer("Resource", resource, fields(Role=role))


@pytest.mark.parametrize("name", ["out.xml", "out.xml.gz", "out.html"])
def test_a_written_solution_reads_back(load, tmp_path, name):
    domain = load(archive(SCHOOL))
    domain.write_solution(TIMETABLE, tmp_path / name)
    assert domain.read_solution(tmp_path / name) == TIMETABLE


def test_the_archive_keeps_the_instance_and_orders_its_children(load, tmp_path):
    load(archive(SCHOOL)).write_solution(TIMETABLE[1:], tmp_path / "out.xml")
    root = ElementTree.parse(tmp_path / "out.xml").getroot()

    def tags(path):
        return [child.tag for child in root.find(path)]

    written = ElementTree.tostring(root.find("Instances/Instance"))
    assert ElementTree.canonicalize(written) == ElementTree.canonicalize(SCHOOL)
    assert tags(".") == ["Instances", "SolutionGroups"]
    assert tags("*/SolutionGroup") == ["MetaData", "Solution"]
    assert tags("*/SolutionGroup/MetaData") == ["Contributor", "Date", "Description"]
    assert tags(".//Solution/Events/Event[1]") == ["Duration"]
    assert tags(".//Solution/Events/Event[2]") == ["Duration", "Time", "Resources"]
    assert tags(".//Solution/Events/Event[2]/Resources") == ["Resource"]


def test_the_page_has_a_week_for_each_resource_and_escapes_names(load, tmp_path):
    hostile = SCHOOL.replace("<Name>Maths<", "<Name>&lt;script&gt;Mäths &amp; more<")
    load(archive(hostile)).write_solution(TIMETABLE, tmp_path / "out.html")
    body = ElementTree.parse(tmp_path / "out.html").find("body")
    weeks = {section.findtext("h2"): section for section in body.iter("section")}
    assert list(weeks) == ["Class 7a", "Teacher Ann", "Room Lab", "Room Aula"]
    rows = [["".join(cell.itertext()) for cell in row] for row in weeks["Teacher Ann"].iter("tr")]
    assert rows[0] == ["Period", "Mo", "Tu"]
    assert rows[2] == ["2", "<script>Mäths & more7a · Lab", "Art7a · no Room"]
    assert "Clash" in "".join(weeks["Class 7a"].itertext())
    assert "has no time" in weeks["Class 7a"].findtext("ul/li")
    assert body.find(".//script") is None


def test_the_picture_marks_a_clash(load):
    axes = Figure().subplots()
    load(archive(SCHOOL)).draw(TIMETABLE, axes)
    (row,) = axes.images[0].get_array()[:, :, :3].sum(axis=2)
    assert (row[0], row[2]) == (0, 3)
    assert 0 < row[1] < 3


def test_options_choose_the_instance_and_the_solution(load, tmp_path):
    groups = group("2012", art(refer("Time", "Mo2")), art(refer("Time", "Tu1")))
    groups += group("other", "") + group("elsewhere", "", of="Second")
    text = archive(SCHOOL, small_school(name="Second"), solution_groups=groups)

    def read(**options):
        return load(text, **options).read_solution(tmp_path / "school.xml")

    assert read(instance="School", solution_group=2012, solution_index=1)[1].time == "Tu1"
    assert read(instance="School", solution_group="other")[1].time is None
    assert read(instance="Second")[2].time == "Mo1"
    for options, message in [
        ({}, "choose one of 'School', 'Second' with the option instance"),
        ({"instance": "Third"}, "instance must be one of 'School', 'Second', not 'Third'"),
        ({"instance": "School"}, "choose one of '2012', 'other' with the option solution_group"),
        ({"instance": "School", "solution_group": "2012"}, "with the option solution_index"),
        ({"instance": "Second", "solution_index": 1}, "solution_index must be one of '0'"),
        ({"instance": "Second", "solution_index": -1}, "solution_index must be a whole number"),
    ]:
        with pytest.raises(InputError, match=message):
            read(**options)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("AvoidClashesConstraint", "LimitActiveIntervalsConstraint", "type <LimitActiveIntervals"),
        ("</AppliesTo>", "</AppliesTo><AllowZero>true</AllowZero>", "<AllowZero> is not allowed"),
        ("<AppliesTo>", "<AppliesTo><Events/>", "<Events> is not allowed in <AppliesTo>"),
        (">Linear<", ">Cubic<", "<CostFunction>, found 'Cubic'"),
        (">true<", ">maybe<", "<Required>, found 'maybe'"),
        ("<Weight>1<", "<Weight>-1<", "<Weight>"),
        ("<Weight>1</Weight>", "", "expected <Weight>"),
        ("<Duration>3<", "<Duration>0<", "<Duration>"),
        ("<Duration>3<", "<Duration>999999999999<", "<Duration>"),
        ("<Duration>1<", "<Duration>7<", "'Assembly' is preassigned to run past the last time"),
        ('Id="Art"', 'Id="Maths"', "a second event has the Id 'Maths'"),
        ("<Role>Teacher<", "<Role>Room<", "has the role 'Room' twice"),
        ("Teacher</Role>", 'T</Role><ResourceType Reference="Room"/>', "not of the type 'Room'"),
        ("HighSchoolTimetableArchive", "Roster", "expected an XHSTT archive"),
        ("</Instances>", "", "well-formed"),
        ("<High", '<!DOCTYPE a [<!ENTITY b "c">]><High', "entities"),
    ],
)
def test_a_bad_instance_is_refused_by_name_and_line(load, old, new, message):
    with pytest.raises(InputError, match=r"school.xml, line \d+: .*" + re.escape(message)):
        load(archive(SCHOOL).replace(old, new))


def test_every_dangling_reference_is_refused_by_name(load):
    text = archive(SCHOOL)
    places = [match.end() for match in re.finditer('Reference="', text)]
    assert len(places) > 20
    for place in places:
        with pytest.raises(InputError, match=r"line \d+: there is no .* with the Id 'lost"):
            load(text[:place] + "lost" + text[place:])


@pytest.mark.parametrize(
    ("events", "message"),
    [
        (refer("Event", "Latin"), "no event with the Id 'Latin'"),
        (art(refer("Time", "We1")), "no time with the Id 'We1'"),
        (art(refer("Time", "Tu3")), "runs past the last time"),
        (art(fields(Duration=0)), "<Duration>"),
        (art("") + art(fields(Duration=1)), "last longer than its 2 times"),
        (refer("Event", "Assembly", refer("Time", "Mo2")), "preassigned to 'Mo1'"),
        (art(fields(Resources=seat("Lab", "Place"))), "no role 'Place'"),
        (art(fields(Resources=seat("Ann", "Room"))), "needs the type 'Room'"),
        (art(fields(Resources=seat("Lab", "Teacher"))), "preassigned to 'Ann'"),
        (art(fields(Resources=seat("Lab", "Room") * 2)), "assigned twice"),
    ],
)
def test_an_invalid_solution_is_refused(load, tmp_path, events, message):
    domain = load(archive(SCHOOL, solution_groups=group("mine", events)))
    with pytest.raises(InputError, match=r"line \d+: .*" + re.escape(message)):
        domain.read_solution(tmp_path / "school.xml")


def test_a_solution_of_another_instance_or_kind_is_refused(load, tmp_path):
    domain = load(archive(SCHOOL, solution_groups=group("mine", "", of="Second")))
    with pytest.raises(InputError, match="no solution of 'School', only of 'Second'"):
        domain.read_solution(tmp_path / "school.xml")
    with pytest.raises(InputError, match="list of SubEvent"):
        domain.evaluate([1, 2])


@pytest.mark.parametrize(
    ("sub_event", "message"),
    [
        (SubEvent(["Maths"]), "no event"),
        (SubEvent("Maths", 1, ["Mo1"]), "no time"),
        (SubEvent("Maths", 1, "Mo1", {"Room": ["Lab"]}), "no resource"),
        (SubEvent("Maths", 1, "Mo1", ["Lab"]), "must map roles to Ids"),
        (SubEvent("Maths", 1, "Mo1", None), "must map roles to Ids"),
    ],
)
def test_a_sub_event_with_a_field_of_another_type_is_refused(load, sub_event, message):
    with pytest.raises(InputError, match=message):
        load(archive(SCHOOL)).evaluate([sub_event])


def test_a_random_instance_depends_on_its_seed_and_survives_files(tmp_path):
    domain = pickle.loads(pickle.dumps(SchoolTimetabling("random:3:1")))
    assert domain.instance.xml == SchoolTimetabling("random:3:1").instance.xml
    assert domain.instance.events != SchoolTimetabling("random:3:2").instance.events
    domain.write_solution([], tmp_path / "out.xml")
    assert SchoolTimetabling(tmp_path / "out.xml").instance.events == domain.instance.events
    with pytest.raises(InputError, match="more than the limit"):
        SchoolTimetabling("random:999999999")


def test_check_names_the_class_that_has_a_clash(load, tmp_path, capsys):
    load(archive(SCHOOL, small_school(name="Second")), instance="School").write_solution(
        TIMETABLE, tmp_path / "out.xml"
    )
    paths = [str(tmp_path / "school.xml"), str(tmp_path / "out.xml")]
    assert (
        main(["check", "school_timetabling", *paths, "--option", "instance=School", "--json"]) == 1
    )
    verdict = json.loads(capsys.readouterr().out)
    assert verdict["objectives"] == {"infeasibility": 1, "objective": 0}
    assert verdict["violations"][0].startswith("Class 7a: Maths and Assembly clash at Mo1")
