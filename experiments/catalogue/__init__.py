"""The public benchmark instances: their names, best known costs, and where to get them."""

from experiments.catalogue.commands import fetch_data, list_data, verify_data
from experiments.catalogue.entries import BestKnown, best_known
from experiments.catalogue.resolve import data_folder, resolve_instance

__all__ = [
    "BestKnown",
    "best_known",
    "data_folder",
    "fetch_data",
    "list_data",
    "resolve_instance",
    "verify_data",
]
