"""The compile layer.

`Layout` puts objects' attributes into flat memory, and a `Program` is machine code for functions
over them, from the disk cache if it can be. docs/architecture.md explains how.
"""

from hyflex.jit.adapter import signals
from hyflex.jit.adapter.kinds import FLOAT, INTEGER
from hyflex.jit.calling import call
from hyflex.jit.layout import Layout
from hyflex.jit.machine_code import Entry
from hyflex.jit.placed import Placed, Proxy
from hyflex.jit.programs import Program, describe_result, load, load_together
from hyflex.jit.settings import bounds_checked
from hyflex.jit.spacing import apart

__all__ = [
    "FLOAT",
    "INTEGER",
    "Entry",
    "Layout",
    "Placed",
    "Program",
    "Proxy",
    "apart",
    "bounds_checked",
    "call",
    "describe_result",
    "load",
    "load_together",
    "signals",
]
