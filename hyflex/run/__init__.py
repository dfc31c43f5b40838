"""The machinery of one run: its budget, its slots, and the barrier between the two sides."""
