"""The low-level heuristics. Each takes the domain, an `Assignment` and the random generator."""
