"""Hyper-heuristics, and the parts that they are built from.

A class is imported when it is first asked for, so that listing the names does not load numba.
"""

from typing import TYPE_CHECKING, Any

from hyperheuristics.names import PARTS, REGISTRY, create

if TYPE_CHECKING:
    from hyperheuristics.auto import Auto
    from hyperheuristics.baselines.fs_ils import FSILS
    from hyperheuristics.baselines.lean_gihh import LeanGIHH
    from hyperheuristics.baselines.sshh import SSHH
    from hyperheuristics.baselines.ts_ils import TSILS
    from hyperheuristics.multi_stage.drd import DRD
    from hyperheuristics.multi_stage.drw import DRW
    from hyperheuristics.multi_stage.framework import MultiStage
    from hyperheuristics.multi_stage.gghh import GGHH
    from hyperheuristics.multi_stage.hysst import HySST
    from hyperheuristics.multi_stage.mshh import MSHH
    from hyperheuristics.multi_stage.rhh import RHH
    from hyperheuristics.population.memetic import Memetic
    from hyperheuristics.population.msh import MSH
    from hyperheuristics.single_stage import LAHC, MCHH, RPNAM, SingleStage

__all__ = [
    "DRD",
    "DRW",
    "FSILS",
    "GGHH",
    "LAHC",
    "MCHH",
    "MSH",
    "MSHH",
    "PARTS",
    "REGISTRY",
    "RHH",
    "RPNAM",
    "SSHH",
    "TSILS",
    "Auto",
    "HySST",
    "LeanGIHH",
    "Memetic",
    "MultiStage",
    "SingleStage",
    "create",
]


def __getattr__(name: str) -> Any:
    return REGISTRY.exported(name)


def __dir__() -> list[str]:
    return list(__all__)
