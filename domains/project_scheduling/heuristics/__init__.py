"""The low-level heuristics. Each leaves a feasible sequence, feasible modes and their schedule."""
