"""Maximum cut: split a graph's nodes in two, so that the edges between the sides weigh the most."""

from domains.max_cut.domain import MaxCut

__all__ = ["MaxCut"]
