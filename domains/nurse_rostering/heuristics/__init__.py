"""The low-level heuristics. Each takes the domain, a roster and the random number generator."""
