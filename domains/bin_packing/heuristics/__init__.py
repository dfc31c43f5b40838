"""The low-level heuristics of bin packing."""
