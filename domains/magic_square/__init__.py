"""Magic squares, with or without the numbers 1 to 9 as a block in a given place."""

from domains.magic_square.domain import MagicSquare

__all__ = ["MagicSquare"]
