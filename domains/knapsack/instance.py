"""Reading and generating knapsacks."""

import numpy as np

from domains.common.arrays import LARGEST
from hyflex import InputError, files

MOST_ITEMS = 2_000_000

Items = tuple[np.ndarray, np.ndarray, float]


def read_items(path: files.FilePath) -> Items:
    """Read the layout of HyFlex's extension, or a count and a capacity followed by pairs."""
    lines = files.read_lines(path, comments=("#",))
    first = lines.take("the number of items")
    is_numbered = first.fields[0].lower().startswith("npieces")
    count = first.integer(int(is_numbered), "the number of items", 1, MOST_ITEMS)
    second = lines.take("the capacity") if is_numbered else first
    capacity = second.real(1, "the capacity", 0, LARGEST)
    rows = []
    for _ in range(count):
        line = lines.take("an item")
        if len(line.fields) != 2 + is_numbered:
            raise line.error(f"expected {'a number, ' * is_numbered}a profit and a weight")
        rows.append(
            (
                line.real(int(is_numbered), "a profit", -LARGEST, LARGEST),
                line.real(1 + is_numbered, "a weight", 0, LARGEST),
            )
        )
    for line in lines:
        raise line.error(f"expected the end of the file after {count} items")
    profits, weights = np.array(rows).T
    return profits, weights, capacity


def random_items(count: int, seed: int) -> Items:
    """Return items whose profits follow their weights loosely, with room for a quarter of those."""
    if count > MOST_ITEMS:
        raise InputError(f"a knapsack may have at most {MOST_ITEMS:,} items, not {count:,}")
    random = np.random.default_rng(seed)
    weights = random.integers(1, 1001, count)
    return np.maximum(1, weights + random.integers(-100, 101, count)), weights, weights.sum() // 4
