"""The ways to build a first solution."""
