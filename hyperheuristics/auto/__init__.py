"""The default method, which tunes itself to the domain as it runs."""

from hyperheuristics.auto.method import Auto

__all__ = ["Auto"]
