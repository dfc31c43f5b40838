"""The speed of each domain's heuristics, and the quality of its solutions."""
