"""Cities as the rows of a CSV table."""

import numpy as np

from domains.tsp.instance import LARGEST_NUMBER, Instance, check_city_count
from hyflex import files

_MEAN_EARTH_RADIUS = 6371.0088  # kilometres
_LONGITUDE, _LATITUDE = ("longitude", "lon", "long", "lng"), ("latitude", "lat")


def read_coordinates(path: files.FilePath) -> Instance:
    """Read the columns x and y, or longitude and latitude. With no header, read the last two."""
    table = files.read_table(path)
    check_city_count(path, len(table.rows))
    if table.header is None:
        if len(table.rows[0].fields) not in (2, 3):
            raise table.rows[0].unexpected("x and y, perhaps after a label; or else a header")
        across, up = -2, -1
    elif table.find_column("x") is None and table.find_column(*_LATITUDE) is not None:
        longitudes = _column(table, table.column(*_LONGITUDE), "a longitude", 360)
        latitudes = _column(table, table.column(*_LATITUDE), "a latitude", 90)
        points = np.radians(np.column_stack([longitudes, latitudes]))
        return Instance(points, radius=_MEAN_EARTH_RADIUS)
    else:
        across, up = table.column("x"), table.column("y")
    columns = [_column(table, index, "a coordinate", LARGEST_NUMBER) for index in (across, up)]
    return Instance(np.column_stack(columns))


def _column(table: files.Table, index: int, what: str, limit: float) -> list[float]:
    return [row.real(index, what, -limit, limit) for row in table.rows]
