"""Vehicle routing with time windows."""

from domains.vrp.domain import VRP

__all__ = ["VRP"]
