"""Stops and vehicles as tables, which go by the names of their columns."""

import re
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from domains.common import places
from domains.common.labels import naming_columns
from domains.common.table_options import open_table, without_gaps
from domains.vrp.fleet import MOST_VEHICLES, Fleet
from domains.vrp.instance import COLUMNS, LARGEST_NUMBER, Instance, check_customer_count
from domains.vrp.roads import Roads
from hyflex import InputError, files
from hyflex.files.cells import counts_up
from hyflex.files.values import quote
from hyflex.validation import check_choice

_STOP_COLUMNS = {
    "demand": "demand, quantity, qty, load, weight, volume, delivery, size",
    "ready": "ready, ready time, earliest, open, opens, start, window start, tw early, from",
    "due": "due, due time, due date, latest, close, closes, end, window end, tw late, to",
    "service": "service, service time, service duration, duration",
    "depot": "depot, is depot, type, kind",
}
_FLEET_COLUMNS = {
    "capacity": "capacity, max load, payload",
    "fixed_cost": "fixed cost, fixed, route cost",
    "unit_cost": "unit cost, unit distance cost, cost per km, cost per mile, cost per distance",
    "max_duration": "max duration, longest duration, maximum duration, duration, shift duration",
    "depot": "depot, start depot",
    "count": "count, quantity, available, num available, vehicles",
}
_AXES = ("x", "y", "lon", "lat")
_DEPOT_MARKS = ("depot", "1", "true", "yes", "y", "x")
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")


def read_stops(
    source: Any, columns: object, header: bool | None, sheet: str | int | None
) -> Instance:
    """Return the stops, with an unlimited fleet whose capacity has yet to be given."""
    table = open_table(source, header, sheet)
    check_customer_count(table.path, len(table.rows) - 1)
    found = _find_stop_columns(table, columns)
    axes = [found[axis] for axis in _AXES if axis in found]
    names = table.labels(found.values()) if "name" not in found else table.texts(found["name"])
    named_depots = _find_depots(table, found, names)
    depots = np.array(named_depots or [0])
    roads = Roads()
    if "lat" in found:
        roads = Roads(places.read_degrees(table, *axes), places.MEAN_EARTH_RADIUS)
    elif axes:
        roads = Roads(*places.read_points(table, axes, LARGEST_NUMBER))
    demand = _amounts(table, found.get("demand"), "the demand", 0.0)
    ready, due, service = (
        _times(table, found.get(key), f"the {key} time", blank)
        for key, blank in (("ready", 0.0), ("due", np.inf), ("service", 0.0))
    )
    clocks = [
        _CLOCK.fullmatch(text)
        for key in {"ready", "due"} & found.keys()
        for text in table.texts(found[key])
        if text not in ("", "0")
    ]
    if any(clocks) and not all(clocks):
        raise InputError(f"{table.path}: write all ready and due times as 08:30, or all as numbers")
    _warn_of_unused(
        table,
        found.values(),
        "; the option columns can say what it is, as in columns={demand: NAME}",
    )
    fleet = Fleet.unlimited(np.nan, depots)
    return replace(
        Instance(roads, demand, ready, due, service, depots, fleet, names=names),
        aliases=tuple(table.texts(at) for at in table.label_columns() if at not in found.values()),
        is_depot_assumed=not named_depots,
        has_clock=any(clocks),
        source=naming_columns(table, sorted(found.values())) if found else "",
        locate=lambda stop: table.rows[stop].where,
    )


def _find_stop_columns(table: files.Table, given: object) -> dict[str, int]:
    """Return each column that is there, by what it means."""
    if not isinstance(given, Mapping | None):
        raise InputError("the option columns gives headings by meaning, such as {demand: pallets}")
    meanings = ("name", *_AXES, *_STOP_COLUMNS)
    chosen = {
        check_choice("meaning in the option columns", key, meanings): table.choose_columns(
            "columns", [name]
        )[0]
        for key, name in (given or {}).items()
    }
    if not chosen and (table.header is None or counts_up(table.header.fields[-len(COLUMNS) :])):
        return _by_position(table)
    found = _find_columns(table, {key: _STOP_COLUMNS[key] for key in _STOP_COLUMNS.keys() - chosen})
    if not chosen.keys() & _AXES:
        found |= dict(zip("xy", places.find_axes(table), strict=False))
    found = {key: column for key, column in found.items() if column not in chosen.values()} | chosen
    if found.keys() & _AXES not in (set(), {"x", "y"}, {"lon", "lat"}):
        raise InputError("the option columns must give both x and y, or both lat and lon")
    return found


def _by_position(table: files.Table) -> dict[str, int]:
    """Without names, only the columns of Solomon's files are known."""
    start = table.width - len(COLUMNS)
    if start != 0 and not (start == 1 and (table.label_columns() or counts_up(table.texts(0)))):
        raise table.rows[0].unexpected(
            f"a header, or the columns {', '.join(COLUMNS)}; or else the option columns, "
            "such as columns={x: 1, y: 2, demand: 3}"
        )
    meanings = ("name", "x", "y", "demand", "ready", "due", "service")[1 - start :]
    return {meaning: column for column, meaning in enumerate(meanings)}


def _find_columns(table: files.Table, synonyms: dict[str, str]) -> dict[str, int]:
    """Find columns by their proper name, or else by the one other name that the table has."""
    found = {}
    for meaning, text in synonyms.items():
        columns = [at for name in text.split(", ") if (at := table.find_column(name)) is not None]
        if len(columns) > 1 and table.find_column(meaning) is None and meaning != "depot":
            first, second = (table.name(column) for column in columns[:2])
            raise InputError(
                f"{table.path}: {first} or {second} could be the {meaning}; rename one to {meaning}"
                + f", or give the option columns={{{meaning}: {first}}}"
                * (meaning in _STOP_COLUMNS)
            )
        if columns:
            found[meaning] = columns[0]
    return found


def _find_depots(table: files.Table, found: dict[str, int], names: list[str] | None) -> list[int]:
    """Return the rows that a column marks, or else those named depot."""
    marks = table.texts(found["depot"]) if "depot" in found else []
    depots = [at for at, mark in enumerate(marks) if mark.lower() in _DEPOT_MARKS]
    if marks and table.find_column("type", "kind") == found["depot"]:
        depots = [at for at, mark in enumerate(marks) if mark.lower() == "depot"]
    if not depots:
        found.pop("depot", None)
    return depots or [at for at, name in enumerate(names or ()) if name.lower() == "depot"]


def read_fleet(source: Any, instance: Instance) -> Fleet:
    """Return a table's vehicles."""
    table = open_table(source, True, None)
    found = _find_columns(table, _FLEET_COLUMNS)
    if not found:
        raise InputError(
            f"{table.path}: expected a fleet, with the columns {', '.join(_FLEET_COLUMNS)}"
        )
    _warn_of_unused(table, found.values(), f"; a fleet has the columns {', '.join(_FLEET_COLUMNS)}")
    counts = np.ones(len(table.rows), np.int64)
    if "count" in found:
        counts[:] = [row.integer(found["count"], "a count", 0, MOST_VEHICLES) for row in table.rows]
    if not files.check_size(table.path, "vehicles", int(counts.sum()), MOST_VEHICLES):
        raise InputError(f"{table.path}: the fleet has no vehicle")
    values = (
        _amounts(table, found.get("capacity"), "the capacity", np.nan),
        _amounts(table, found.get("fixed_cost"), "the fixed cost", 0.0),
        _amounts(table, found.get("unit_cost"), "the unit cost", 1.0),
        _find_homes(table, found.get("depot"), instance),
        _times(table, found.get("max_duration"), "the longest duration", np.inf),
    )
    capacity, fixed, unit, depot, longest = (array.repeat(counts) for array in values)
    labels = table.labels(found.values())
    return Fleet(capacity, fixed, unit, depot, longest, True, labels and _distinct(labels, counts))


def _find_homes(table: files.Table, column: int | None, instance: Instance) -> np.ndarray:
    """Return each row's depot. One that names none starts from the only one."""
    labels = [""] * len(table.rows) if column is None else table.texts(column)
    homes = []
    for row, label, stop in zip(table.rows, labels, instance.find_stops(labels), strict=True):
        if stop is None and (label or len(instance.depots) > 1):
            raise row.error(f"expected one of the stops in the column depot, found {quote(label)}")
        homes.append(instance.depots[0] if stop is None else stop)
    return np.array(homes)


def _distinct(labels: list[str], counts: np.ndarray) -> list[str]:
    """Return a name for each vehicle. Those that share one are numbered: van 1, van 2."""
    names = [label or "vehicle" for label in np.repeat(labels, counts).tolist()]
    totals, seen = Counter(names), Counter[str]()
    for index, name in enumerate(names):
        while totals[name] > 1 and names[index] in totals:
            seen[name] += 1
            names[index] = f"{name} {seen[name]}"
    return names


def _amounts(table: files.Table, column: int | None, what: str, blank: float) -> np.ndarray:
    if column is None:
        return np.full(len(table.rows), blank)
    return table.reals(column, what, 0, LARGEST_NUMBER, blank=blank)


def _times(table: files.Table, column: int | None, what: str, blank: float) -> np.ndarray:
    """Return numbers as they are, and times such as 08:30 in minutes."""
    times = np.full(len(table.rows), blank)
    for index, row in enumerate(table.rows):
        if column is None or row.fields[column].lower() in ("", str(blank)):
            continue
        if clock := _CLOCK.fullmatch(row.fields[column]):
            times[index] = 60 * int(clock[1]) + int(clock[2]) + float(clock[3] or 0) / 60
        else:
            times[index] = row.real(column, what, 0, LARGEST_NUMBER)
    return times


def _warn_of_unused(table: files.Table, used: Iterable[int], remedy: str) -> None:
    """A column of numbers or times may hold a rule that its user expects to be kept."""
    labels = [at for at in table.label_columns() if not any(map(_CLOCK.fullmatch, table.texts(at)))]
    for column in without_gaps(table, sorted(set(range(table.width)) - {*used, *labels})):
        warnings.warn(
            f"{table.path}: the column {table.name(column)} is not used{remedy}", stacklevel=1
        )
