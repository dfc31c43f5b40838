"""The speed of the hyper-heuristics, and how they rank against each other and published ones."""
