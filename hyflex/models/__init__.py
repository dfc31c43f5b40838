"""Models: a problem stated as decisions and terms. docs/models.md is the guide."""

from hyflex.models.decisions import Choices, Lists, Order
from hyflex.models.model import Model
from hyflex.models.terms import derived, hard, maximise, maximize, minimise, minimize, total

__all__ = [
    "Choices",
    "Lists",
    "Model",
    "Order",
    "derived",
    "hard",
    "maximise",
    "maximize",
    "minimise",
    "minimize",
    "total",
]
