"""Comparisons with Java HyFlex."""
