"""The problem domains.

A class is imported when it is first asked for, so that listing the names loads none of them.
"""

from typing import TYPE_CHECKING, Any

from hyflex.registry import Registry

if TYPE_CHECKING:
    from domains.java import Java
    from domains.magic_square import MagicSquare
    from domains.project_scheduling import ProjectScheduling
    from domains.school_timetabling import SchoolTimetabling
    from domains.tsp import TSP
    from domains.vrp import VRP

REGISTRY = Registry(
    "domain",
    {
        "magic_square": "domains.magic_square:MagicSquare",
        "java": "domains.java:Java",
        "tsp": "domains.tsp:TSP",
        "vrp": "domains.vrp:VRP",
        "school_timetabling": "domains.school_timetabling:SchoolTimetabling",
        "project_scheduling": "domains.project_scheduling:ProjectScheduling",
    },
    "hyflex.domains",
    "hyflex:ProblemDomain",
)

__all__ = [
    "REGISTRY",
    "TSP",
    "VRP",
    "Java",
    "MagicSquare",
    "ProjectScheduling",
    "SchoolTimetabling",
]


def __getattr__(name: str) -> Any:
    return REGISTRY.exported(name)


def __dir__() -> list[str]:
    return list(__all__)
