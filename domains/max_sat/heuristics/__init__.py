"""The low-level heuristics of maximum satisfiability."""
