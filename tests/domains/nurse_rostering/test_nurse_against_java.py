"""All the wards in HyFlex's jar cost here what they cost there."""

import zipfile

import numpy as np
import pytest

from domains import NurseRostering
from domains.java import machine

jpype = pytest.importorskip("jpype")


def java_cost(loader, path, ward, rows):
    def make(name, *arguments):
        return jpype.JClass(f"ASAP.NRP.Core.{name}", loader=loader)(*arguments)

    reader = make("Tools.RosterLoader")
    reader.VERBOSE = False
    roster = reader.CreateEmptyRoster(str(path))
    period = roster.SchedulingPeriod
    for nurse, row in zip(ward.nurses, rows, strict=True):
        for day in set(np.flatnonzero(row).tolist()) - set(nurse.fixed):
            date = period.ConvertRosterDayToDate(day)
            shift = make("Shift", period.GetShiftType(row[day]), date, period)
            roster.AssignShift(roster.GetEmployee(nurse.id), shift)
    roster.RecalculateAllPenalties()
    return roster.getTotalPenalty()


def random_rows(ward, share, rng):
    """Return runs of like days, in which about `share` of the days are worked."""
    names = np.array([shift.id for shift in ward.shifts], object)
    cells = rng.choice(names, len(ward.nurses) * ward.days)
    cells[rng.random(len(cells)) >= share] = None
    rows = cells.repeat(rng.integers(1, 4, len(cells)))[: len(cells)].reshape(-1, ward.days)
    # HyFlex puts the preassigned shifts in by itself.
    for nurse in ward.nurses:
        for day, cell in nurse.fixed.items():
            rows[nurse.number, day] = next((shift.id for shift in cell), None)
    return rows.tolist()


def test_every_ward_in_the_jar_has_its_costs(jars_dir, tmp_path):
    jar = jars_dir / "chesc-ps.jar"
    classpath = machine.parse_classpath([str(jar), str(jars_dir / "chesc-fixed-no-ps.jar")])
    found = machine.find_class("PersonnelScheduling.PersonnelScheduling", classpath)
    loader, rng, wrong = found.class_.getClassLoader(), np.random.default_rng(1), {}
    with zipfile.ZipFile(jar) as archive:
        names = [name for name in archive.namelist() if name.endswith(".ros")]
        paths = [archive.extract(name, tmp_path) for name in names]
    assert len(paths) == 45
    for path in paths:
        domain = NurseRostering(path)
        for share in (0.3, 0.8):
            rows = random_rows(domain.ward, share, rng)
            costs = java_cost(loader, path, domain.ward, rows), domain.evaluate(rows)
            if {*costs, domain.set_solution(0, rows)} != {costs[0]}:
                wrong[path.rpartition("/")[2], share] = *costs, domain.get_cost(0)
    assert wrong == {}
