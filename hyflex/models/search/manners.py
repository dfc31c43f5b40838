"""The names of the moves, and of the ways in which they find what to change."""

import enum


class Shape(enum.IntEnum):
    """What a move does. The first ones are for choices, and those from RELOCATE on for items."""

    CHANGE = 0
    SWAP = 1
    EJECT = 2
    CHANGE_SEVERAL = 3
    CHANGE_LINKED = 4
    SWAP_LINKED = 5
    SWAP_BLOCKS = 6
    SWAP_COLUMNS = 7
    FILL_BLOCK = 8
    SHIFT_BLOCK = 9
    SWAP_CHAIN = 10
    SWAP_VALUES = 11
    RELOCATE = 12
    EXCHANGE = 13
    REVERSE = 14
    EXCHANGE_WELL = 15
    OPEN_LIST = 16
    TOGGLE = 17
    SWAP_ITEMS = 18


class Focus(enum.IntEnum):
    """How a move's first variable is chosen."""

    IN_TURN = 0
    LIVELY = 1
    BROKEN = 2


class Reach(enum.IntEnum):
    """How its second variable, or its new value, is chosen."""

    ANY = 0
    LIVELY = 1
    CLOSE = 2  # a value or a place that is nearly the same
    RELATED = 3  # sharing a term, or near by the matrix
    RECALLED = 4  # the value that the first variable had before
    COLUMN = 5
    ROW = 6
    LINKED = 7  # with the same value in the linked decision
