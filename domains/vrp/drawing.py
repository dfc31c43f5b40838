"""A picture of the routes."""

from typing import TYPE_CHECKING

from domains.common.places import set_up_map
from domains.vrp.evaluation import Trip
from domains.vrp.instance import Instance

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_routes(instance: Instance, trips: list[Trip], axes: "Axes") -> None:
    """Draw each route in a colour. The legs to and from the depot are faint, as they crowd it."""
    roads, marker = instance.roads, 4 if instance.size <= 200 else 1.5
    points = set_up_map(axes, roads.points, roads.radius, roads.matrix)
    for trip in trips:
        (line,) = axes.plot(*points[trip.stops[1:-1]].T, ".-", linewidth=0.9, markersize=marker)
        ends = points[trip.stops[[1, 0, -2]]]
        axes.plot(*ends.T, color=line.get_color(), linewidth=0.5, alpha=0.3)
    axes.plot(*points[instance.depots].T, "ks")
