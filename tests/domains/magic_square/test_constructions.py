import numpy as np
import pytest

from domains.magic_square.constructions import construction_for
from tests.domains.magic_square.verifier import is_magic


def build(order, first=1, dtype=np.uint32):
    construction = construction_for(order, first, np.dtype(dtype))
    square = np.empty((order, order), dtype)
    for row in range(order):
        construction.write_row(row, square[row])
    return square


def test_every_order_is_magic():
    assert [order for order in [1, *range(3, 70)] if not is_magic(build(order))] == []


def test_order_3_is_the_siamese_square():
    assert build(3).tolist() == [[8, 1, 6], [3, 5, 7], [4, 9, 2]]


@pytest.mark.parametrize("order", [9, 10, 12])
@pytest.mark.parametrize(("first", "dtype"), [(2**32 - 200, np.uint32), (2**40, np.uint64)])
def test_numbers_run_from_the_first_without_overflow(order, first, dtype):
    assert is_magic(build(order, first, dtype).astype(np.int64) - first + 1)
