"""Maximum satisfiability: break as few clauses of a formula as possible."""

from domains.max_sat.domain import MaxSat

__all__ = ["MaxSat"]
