"""Master and workers, for hyper-heuristics that run other hyper-heuristics side by side."""

from hyflex.parallel.master import Outcome, Task, Workers

__all__ = ["Outcome", "Task", "Workers"]
