"""Compound moves, which the heuristics share."""
