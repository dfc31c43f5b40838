"""The low-level heuristics, and the searches that they share."""
