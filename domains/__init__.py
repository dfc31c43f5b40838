"""The problem domains.

A class is imported when it is first asked for, so that listing the names loads none of them.
"""

from typing import TYPE_CHECKING, Any

from hyflex.registry import Registry

if TYPE_CHECKING:
    from domains.bin_packing import BinPacking
    from domains.exam_timetabling import ExamTimetabling
    from domains.flow_shop import FlowShop
    from domains.java import Java
    from domains.job_shop import JobShop
    from domains.knapsack import Knapsack
    from domains.magic_square import MagicSquare
    from domains.max_cut import MaxCut
    from domains.max_sat import MaxSat
    from domains.nurse_rostering import NurseRostering
    from domains.project_scheduling import ProjectScheduling
    from domains.qap import QAP
    from domains.school_timetabling import SchoolTimetabling
    from domains.tsp import TSP
    from domains.vrp import VRP

REGISTRY = Registry(
    "domain",
    {
        "magic_square": "domains.magic_square:MagicSquare",
        "max_sat": "domains.max_sat:MaxSat",
        "bin_packing": "domains.bin_packing:BinPacking",
        "flow_shop": "domains.flow_shop:FlowShop",
        "tsp": "domains.tsp:TSP",
        "vrp": "domains.vrp:VRP",
        "nurse_rostering": "domains.nurse_rostering:NurseRostering",
        "qap": "domains.qap:QAP",
        "project_scheduling": "domains.project_scheduling:ProjectScheduling",
        "school_timetabling": "domains.school_timetabling:SchoolTimetabling",
        "exam_timetabling": "domains.exam_timetabling:ExamTimetabling",
        "knapsack": "domains.knapsack:Knapsack",
        "max_cut": "domains.max_cut:MaxCut",
        "job_shop": "domains.job_shop:JobShop",
        "java": "domains.java:Java",
    },
    "hyflex.domains",
    "hyflex:ProblemDomain",
)

__all__ = [
    "QAP",
    "REGISTRY",
    "TSP",
    "VRP",
    "BinPacking",
    "ExamTimetabling",
    "FlowShop",
    "Java",
    "JobShop",
    "Knapsack",
    "MagicSquare",
    "MaxCut",
    "MaxSat",
    "NurseRostering",
    "ProjectScheduling",
    "SchoolTimetabling",
]


def __getattr__(name: str) -> Any:
    return REGISTRY.exported(name)


def __dir__() -> list[str]:
    return list(__all__)
