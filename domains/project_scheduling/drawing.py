"""A Gantt chart, with the use of the renewable resources below it."""

import heapq
from typing import TYPE_CHECKING

import numpy as np

from domains.project_scheduling.evaluation import Timetable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LABELS = 20
_MOST_RESOURCES = 4
_BAND = 0.86  # of a row's height


def draw_schedule(timetable: Timetable, axes: "Axes") -> None:
    """Draw a row for each project, and then one for each resource."""
    instance = timetable.instance
    projects = len(instance.projects)
    for project in range(projects):
        _draw_project(timetable, project, axes)
    ticks = [project + _BAND / 2 for project in range(0, projects, -(-projects // _MOST_LABELS))]
    labels = [f"project {int(tick)}" for tick in ticks]
    resources = np.argsort(~instance.is_global[: instance.renewables], kind="stable")
    height, bottom = max(projects / 6, 0.25), projects + 0.0
    for resource in resources[:_MOST_RESOURCES]:
        bottom += height
        _draw_resource(timetable, resource, bottom, _BAND * height, axes)
        ticks.append(bottom - _BAND * height / 2)
        scope = "global" if instance.is_global[resource] else "local"
        labels.append(f"{instance.resource_name(resource)}, {scope}")
    axes.set_yticks(ticks, labels, fontsize="small")
    axes.set(xlim=(0, max(timetable.ends.max(), 1)), ylim=(bottom + 0.05, -0.1), xlabel="time")
    axes.set_ylabel("projects, and the use of resources")
    axes.set_title(f"total project delay {timetable.delays.sum()}, makespan {timetable.ends.max()}")


def _draw_project(timetable: Timetable, project: int, axes: "Axes") -> None:
    """Draw the jobs, over a pale band from the release date to the project's end."""
    colour, release = f"C{project % 10}", timetable.instance.releases[project]
    span = [(release, timetable.ends[project] - release)]
    axes.broken_barh(span, (project, _BAND), facecolor=colour, alpha=0.15)
    rows = (timetable.projects == project) & (timetable.finishes > timetable.starts)
    lanes = _share_out(timetable.starts[rows], timetable.finishes[rows])
    for number, bars in enumerate(lanes):
        place = (project + number * _BAND / len(lanes), _BAND / len(lanes))
        axes.broken_barh(bars, place, facecolor=colour, edgecolor="white", linewidth=0.3)


def _share_out(starts: np.ndarray, finishes: np.ndarray) -> list[list[tuple[int, int]]]:
    """Return the fewest lanes of (start, duration) in which no two jobs overlap."""
    lanes: list[list[tuple[int, int]]] = []
    free_from: list[tuple[int, int]] = []
    for start, finish in sorted(zip(starts.tolist(), finishes.tolist(), strict=True)):
        if free_from and free_from[0][0] <= start:
            lane = heapq.heappop(free_from)[1]
        else:
            lane = len(lanes)
            lanes.append([])
        lanes[lane].append((start, finish - start))
        heapq.heappush(free_from, (finish, lane))
    return lanes


def _draw_resource(
    timetable: Timetable, resource: int, bottom: float, height: float, axes: "Axes"
) -> None:
    """Draw the use as a share of the capacity, which is the dashed line."""
    instance = timetable.instance
    for project in [None] if instance.is_global[resource] else range(len(instance.projects)):
        times, used = timetable.usage(resource, project)
        top = bottom - height * used / max(instance.capacities[project or 0, resource], 1)
        colour, alpha = ("0.4", 1.0) if project is None else (f"C{project % 10}", 0.5)
        axes.fill_between(times, bottom, top, step="post", color=colour, alpha=alpha, linewidth=0)
    axes.axhline(bottom - height, color="0.2", linestyle="--", linewidth=0.6)
