"""Tuning a method's parameters: Optuna proposes candidates, and races pick among them."""
