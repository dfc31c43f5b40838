import numpy as np
import pytest

from domains.magic_square import MagicSquare
from domains.magic_square.instance import Instance
from hyflex import InputError


@pytest.mark.parametrize(
    ("text", "expected"),
    [("1", Instance(1)), ("20@1,4", Instance(20, (1, 4))), (" 10 @ 8, 8 ", Instance(10, (8, 8)))],
)
def test_instance_texts(text, expected):
    assert MagicSquare.load(text).instance == expected


@pytest.mark.parametrize("block_at", [(1, 4), [1, 4], np.array([1, 4])])
def test_the_block_may_be_an_option(block_at):
    assert MagicSquare.load("20", block_at=block_at).instance == Instance(20, (1, 4))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("2", {}, "no magic square of order 2"),
        ("0", {}, "at least 1, not 0"),
        ("-5", {}, "at least 1, not -5"),
        ("", {}, "N or N@ROW,COLUMN"),
        ("ten", {}, "not 'ten'"),
        ("20@1", {}, "put it in quotes"),
        ("9@1,1", {}, "at least 10, not 9"),
        ("20@0,4", {}, "0,4 does not fit .* from 1 to 18"),
        ("20@1,19", {}, "1,19 does not fit .* from 1 to 18"),
        ("10000000", {}, "order 10000000: .* memory"),
        ("9" * 30, {}, "memory"),
        ("20@1,4", {"block_at": (1, 4)}, "places the block already"),
        ("20", {"block_at": 4}, "a row and a column"),
        ("20", {"block_at": np.array(4)}, "a row and a column"),
        ("20", {"block_at": (1, 2, 3)}, "a row and a column"),
        ("20", {"block_at": (1.5, 2)}, "row must be a whole number"),
        ("20", {"heuristics": "clasic"}, "did you mean 'classic'"),
        ("20", {"variant": "mch"}, "did you mean 'mchh'"),
    ],
)
def test_bad_input_gets_one_clear_line(text, options, message):
    with pytest.raises(InputError, match=message) as caught:
        MagicSquare.load(text, **options)
    assert "\n" not in str(caught.value)


def test_the_split_between_small_and_large_is_the_papers():
    assert [order for order in range(17, 28) if Instance(order).is_small] == [17, 18, 19, 21, 23]


def test_numbers_widen_only_when_they_must():
    assert (Instance(65535).dtype, Instance(65536).dtype) == (np.uint32, np.uint64)
