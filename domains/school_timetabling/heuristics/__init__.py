"""The constructor and the low-level heuristics."""
