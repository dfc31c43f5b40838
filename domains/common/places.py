"""Places on a map: their columns in a table, their distances, their neighbours and their axes."""

import math
import warnings
from typing import TYPE_CHECKING

import numpy as np
from scipy import spatial

from hyflex import compiled, files
from hyflex.files.layout import simplify

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MEAN_EARTH_RADIUS = 6371.0088  # kilometres
_LONGITUDE, _LATITUDE = {"longitude", "lon", "long", "lng"}, {"latitude", "lat"}
_MOST_LANDMARKS = 500
# Rounding is worth a warning if it changes a typical short leg by more than this share.
_NOTICEABLE = 0.25


def find_axes(table: files.Table) -> list[int]:
    """Return the columns x, y and perhaps z; or longitude and latitude; or none."""
    flat = [table.find_column(a, f"{a} coord", f"{a} coordinate", f"coord {a}") for a in "xyz"]
    round_ = [_columns_with(table, words) for words in (_LONGITUDE, _LATITUDE)]
    if flat[0] is not None and flat[1] is not None:
        if all(round_):
            names = ",".join(table.name(columns[0]) for columns in round_)
            message = f"{table.path}: x and y are used; the option columns={names} takes the others"
            warnings.warn(message, stacklevel=1)
        return [column for column in flat if column is not None]
    if not any(round_):
        return []
    if [len(columns) for columns in round_] != [1, 1]:
        raise (table.header or table.rows[0]).unexpected(
            "one column each for latitude and longitude, or else the option columns"
        )
    return [columns[0] for columns in round_]


def read_points(table: files.Table, axes: list[int], limit: float) -> tuple[np.ndarray, float]:
    """Return the points and 0; or longitudes and latitudes in radians, and the earth's radius."""
    across, up = (
        [at for at in _columns_with(table, words) if at in axes]
        for words in (_LONGITUDE, _LATITUDE)
    )
    if len(axes) == 2 and len(across) == len(up) == 1:
        return read_degrees(table, across[0], up[0]), MEAN_EARTH_RADIUS
    return np.column_stack([table.reals(at, "a coordinate", -limit, limit) for at in axes]), 0.0


def read_degrees(table: files.Table, longitude: int, latitude: int) -> np.ndarray:
    """Return two columns of degrees as longitudes and latitudes in radians."""
    longitudes = table.reals(longitude, "a longitude", -360, 360)
    return np.radians(np.column_stack([longitudes, table.reals(latitude, "a latitude", -90, 90)]))


def _columns_with(table: files.Table, words: set[str]) -> list[int]:
    """Return the columns whose heading is one of the words, or else has one, as "stop_lat" does."""
    headings = [
        set(simplify(each).split()) for each in (table.header.fields if table.header else ())
    ]
    exact = [at for at, heading in enumerate(headings) if heading and heading <= words]
    return exact or [at for at, heading in enumerate(headings) if heading & words]


def great_circle(start: np.ndarray, end: np.ndarray, radius: float) -> np.ndarray:
    """Return the distances between points whose last axis has longitude and latitude in radians."""
    across, up = np.moveaxis(np.sin((start - end) / 2) ** 2, -1, 0)
    haversine = np.clip(up + np.cos(start[..., 1]) * np.cos(end[..., 1]) * across, 0, 1)
    return 2 * radius * np.arcsin(np.sqrt(haversine))


@compiled
def arc(points: np.ndarray, one: int, other: int, radius: float) -> float:
    """Return `great_circle` for two of the points, in compiled code."""
    across = math.sin(abs(points[one, 0] - points[other, 0]) / 2)
    up = math.sin(abs(points[one, 1] - points[other, 1]) / 2)
    narrowing = math.cos(points[one, 1]) * math.cos(points[other, 1])
    haversine = min(max(up * up + narrowing * (across * across), 0.0), 1.0)
    return 2 * radius * math.asin(math.sqrt(haversine))


def nearest_points(
    points: np.ndarray, count: int, is_round: bool = False, norm: float = 2
) -> np.ndarray:
    """Return the `count` points nearest to each point, which is among them itself."""
    if is_round:
        (cosine, ring), (sine, height) = np.cos(points.T), np.sin(points.T)
        points = np.column_stack([ring * cosine, ring * sine, height])
    tree = spatial.KDTree(points)
    nearest = np.empty((len(points), count), np.int32)
    # In the tree's own order, one query finds in the processor's cache what the last one read.
    for part in np.array_split(tree.indices, 1 + len(points) // 10_000):
        nearest[part] = tree.query(points[part], np.arange(1, count + 1), p=norm)[1]
    return nearest


def warn_if_coarse(where: object, exact: np.ndarray, rounded: np.ndarray) -> None:
    """Warn when rounding, on a sample of legs, loses much of their length's meaning."""
    if np.abs(rounded - exact).sum() > _NOTICEABLE * exact.sum():
        warnings.warn(
            f"{where}: the places are so close that rounding the distances, as this format does, "
            "changes them greatly; the option distance=exact keeps them",
            stacklevel=1,
        )


def lay_out(matrix: np.ndarray) -> np.ndarray:
    """Return points that are about these distances apart, by multidimensional scaling."""
    step = 1 + len(matrix) // _MOST_LANDMARKS
    squared = ((matrix[:, ::step] + matrix[::step].T) / 2) ** 2
    squared -= squared.mean(axis=0)
    squared -= squared.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(squared, full_matrices=False)
    return vectors[:, :2] * np.sqrt(values[:2])


def set_up_map(
    axes: "Axes", points: np.ndarray | None, radius: float, matrix: np.ndarray | None
) -> np.ndarray:
    """Label and scale the axes of a map, and return where each place goes on it."""
    aspect = 1.0
    if points is None:
        assert matrix is not None
        shown = lay_out(matrix)
        axes.set(xlabel="x, estimated from the distances", ylabel="y, estimated from the distances")
    elif radius:
        shown = np.degrees(points)
        aspect = 1 / max(np.cos(points[:, 1].mean()), 0.1)
        axes.set(xlabel="longitude", ylabel="latitude")
    else:
        shown = points[:, :2]
        axes.set(xlabel="x", ylabel="y")
    axes.set_aspect(aspect, adjustable="datalim")
    return shown
