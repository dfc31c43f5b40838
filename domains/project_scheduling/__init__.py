"""Multi-mode resource-constrained multi-project scheduling, as in the MISTA 2013 challenge."""

from domains.project_scheduling.domain import ProjectScheduling

__all__ = ["ProjectScheduling"]
