import numpy as np
import pytest

from domains.magic_square import MagicSquare, evaluation
from hyflex import InputError
from tests.domains.magic_square.verifier import PUBLISHED, cost_of, is_magic


@pytest.mark.parametrize("square", PUBLISHED)
def test_the_published_squares_are_magic(square):
    domain = MagicSquare(10, (1, 4))
    assert is_magic(square, (1, 4))
    assert domain.evaluate(square) == domain.evaluate(square.tolist()) == 0
    assert domain.is_feasible(square)


@pytest.mark.parametrize("order", [3, 10, 25])
def test_the_cost_agrees_with_the_verifier(order):
    square = np.random.default_rng(order).permutation(order**2).reshape(order, order) + 1
    assert MagicSquare(order).evaluate(square.astype(np.uint32)) == cost_of(square) > 0


def test_wrong_lines_are_named():
    square = PUBLISHED[0].copy()
    square[0, :2] = square[0, 1::-1]
    assert MagicSquare(10).violations(square) == [
        "column 1 sums to 469, not 505",
        "column 2 sums to 541, not 505",
        "the main diagonal sums to 469, not 505",
    ]


def test_right_sums_are_not_enough():
    assert MagicSquare(3).violations(np.full((3, 3), 5)) == [
        "1 is missing, and another number is repeated"
    ]
    assert MagicSquare(3).violations([[9, 0, 6], [2, 5, 8], [4, 10, 1]]) == ["0 is not from 1 to 9"]
    (fault,) = MagicSquare(10, (2, 4)).violations(PUBLISHED[0])
    assert fault.startswith("the block at 2,4 holds")


@pytest.mark.parametrize("order", [3, 4, 5, 6])
def test_any_missing_number_is_found_compiled_or_not(order, monkeypatch):
    monkeypatch.setattr(evaluation, "_LARGEST_ORDER_UNCOMPILED", 4)
    monkeypatch.setattr(evaluation, "_CHUNK_CELLS", 10)
    whole = np.arange(1, order**2 + 1, dtype=">u4").reshape(order, order).T
    assert evaluation.arrangement_faults(MagicSquare(order).instance, whole) == []
    for missing in range(1, order**2 + 1):
        square = np.arange(1, order**2 + 1, dtype=np.uint32).reshape(order, order)
        square[square == missing] = missing % order**2 + 1
        assert MagicSquare(order).violations(square)[0].startswith(f"{missing} is missing")


@pytest.mark.parametrize("number", [2**62, -(2**63), 2**64 - 1])
def test_huge_numbers_do_not_wrap_around(number):
    square = np.full((4, 4), number)
    assert MagicSquare(4).evaluate(square) == 10 * abs(4 * number - 34)


@pytest.mark.parametrize(
    "value", [None, "square", [[1, 2], [3]], np.ones((3, 4), int), np.full((3, 3), np.nan)]
)
def test_what_is_no_square_is_refused(value):
    with pytest.raises(InputError, match="a square of order 3 must be"):
        MagicSquare(3).evaluate(value)
