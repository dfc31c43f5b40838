"""The low-level heuristics of the flow shop."""
