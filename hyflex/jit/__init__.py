"""The compile layer: the only code that uses numba's extension and compiler interfaces.

`Layout` puts objects' attributes into flat memory, and `load` turns functions over them into a
`Program`, from the disk cache if it can. docs/architecture.md explains how.
"""

from hyflex.jit.calling import call
from hyflex.jit.kinds import FLOAT, INTEGER
from hyflex.jit.layout import Layout
from hyflex.jit.machine_code import Entry
from hyflex.jit.placed import Placed, Proxy
from hyflex.jit.programs import Program, load
from hyflex.jit.settings import bounds_checked

__all__ = [
    "FLOAT",
    "INTEGER",
    "Entry",
    "Layout",
    "Placed",
    "Program",
    "Proxy",
    "bounds_checked",
    "call",
    "load",
]
