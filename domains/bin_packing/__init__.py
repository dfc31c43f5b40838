"""One-dimensional bin packing: fill the bins as fully as possible."""

from domains.bin_packing.domain import BinPacking

__all__ = ["BinPacking"]
