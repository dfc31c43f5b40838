"""Cities as a table: a row of coordinates for each, or the distances between them."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np

from domains.common import distance_tables, places
from domains.common.labels import naming_columns
from domains.common.table_options import open_table, without_gaps
from domains.tsp.instance import LARGEST_NUMBER, Instance, check_city_count, from_array
from hyflex import InputError, files
from hyflex.files.cells import cell_number, counts_up
from hyflex.files.frames import is_frame

_ASK = "give the option columns, such as columns=1,2"


def read_cities(
    source: Any, columns: object = None, header: bool | None = None, sheet: str | int | None = None
) -> Instance:
    """Return the instance in a file or a DataFrame. `TSP.load` describes the options."""
    if columns is None and (plain := distance_tables.numeric_matrix(source)):
        return replace(from_array(*plain), source="from a matrix of distances")
    table = open_table(source, header, sheet)
    axes = places.find_axes(table) if columns is None else table.choose_columns("columns", columns)
    if not axes and _holds_distances(table, is_frame(source)):
        matrix, names = distance_tables.read_matrix(table, "a distance", LARGEST_NUMBER)
        check_city_count(table.path, len(matrix))
        return Instance(matrix=matrix, names=names, source="from a matrix of distances")
    check_city_count(table.path, len(table.rows))
    labels = table.labels(axes)
    if not axes:
        axes, labels = _guess_axes(table)
    if len(axes) not in (2, 3):
        raise InputError("the option columns must name two or three columns of coordinates")
    points, radius = places.read_points(table, axes, LARGEST_NUMBER)
    source = naming_columns(table, sorted(axes)) + ", with distances in kilometres" * bool(radius)
    return Instance(points, radius=radius, names=labels, source=source)


def _holds_distances(table: files.Table, is_from_frame: bool) -> bool:
    """Three rows of three numbers may be coordinates too, unless the diagonal is zero."""
    if not distance_tables.is_matrix(table):
        return False
    if len(table.rows) > 3 or table.find_column("from", "origin", "source") is not None:
        return True
    diagonal = (row.fields[at - len(table.rows)] for at, row in enumerate(table.rows))
    return is_from_frame or not any(cell_number(cell) > 0 for cell in diagonal)


def _guess_axes(table: files.Table) -> tuple[list[int], list[str] | None]:
    """Return the two columns that are left beside the labels, and the labels."""
    others = set(range(table.width)) - set(table.label_columns())
    axes, labels = without_gaps(table, sorted(others)), table.labels()
    is_named = table.header is not None and not counts_up(map(table.name, axes))
    if len(axes) == 3 and not is_named and _are_row_numbers(table, axes[0]):
        if counts_up(table.texts(axes[2])):
            raise InputError(
                f"{table.path}: the first or last column may number the cities; {_ASK}"
            )
        return axes[1:], labels or table.texts(axes[0])
    if len(axes) != 2:
        raise (table.header or table.rows[0]).error(
            f"which columns are the coordinates? Head them x and y, or lat and lon; or {_ASK}"
        )
    if is_named:
        names = ",".join(map(table.name, axes))
        warnings.warn(
            f"{table.path}: the columns {names} are taken for x and y on a plane, as the option "
            f"columns={names} says without this warning; for degrees, head them lat and lon",
            stacklevel=1,
        )
    return axes, labels


def _are_row_numbers(table: files.Table, column: int) -> bool:
    numbers = np.sort([cell_number(text) for text in table.texts(column)])
    return bool(np.all(np.diff(numbers) == 1))
