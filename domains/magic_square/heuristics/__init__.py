"""The low-level heuristics. Each takes the domain, a `Square` and the random generator."""
