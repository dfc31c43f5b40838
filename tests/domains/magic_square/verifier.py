"""A verifier in plain NumPy that shares nothing with the domain, and two published squares."""

import numpy as np

# Kheiri and Özcan (2014), section 4.4. Both have the block at row 1, column 4.
PUBLISHED = np.array([
    [
        [82, 46, 71, 1, 2, 3, 44, 72, 93, 91],
        [69, 63, 98, 4, 5, 6, 94, 62, 18, 86],
        [95, 77, 33, 7, 8, 9, 52, 92, 74, 58],
        [96, 45, 41, 90, 31, 57, 47, 17, 39, 42],
        [56, 88, 78, 36, 70, 48, 79, 13, 21, 16],
        [34, 30, 24, 100, 65, 76, 64, 22, 55, 35],
        [27, 61, 14, 43, 68, 81, 29, 97, 59, 26],
        [12, 20, 32, 73, 84, 99, 37, 23, 38, 87],
        [15, 50, 60, 85, 89, 75, 10, 40, 28, 53],
        [19, 25, 54, 66, 83, 51, 49, 67, 80, 11],
    ],
    [
        [80, 35, 97, 1, 2, 3, 98, 70, 99, 20],
        [73, 62, 53, 4, 5, 6, 74, 56, 88, 84],
        [83, 38, 23, 7, 8, 9, 96, 77, 72, 92],
        [52, 61, 31, 95, 54, 82, 29, 13, 24, 64],
        [45, 65, 91, 75, 93, 66, 12, 22, 17, 19],
        [28, 37, 39, 57, 89, 30, 14, 76, 87, 48],
        [41, 63, 33, 21, 90, 78, 11, 50, 47, 71],
        [27, 86, 55, 100, 15, 79, 69, 46, 10, 18],
        [42, 26, 67, 60, 68, 58, 59, 51, 25, 49],
        [34, 32, 16, 85, 81, 94, 43, 44, 36, 40],
    ],
])  # fmt: skip


def cost_of(square):
    square = np.asarray(square, np.int64)
    order = len(square)
    sums = [*square.sum(0), *square.sum(1), np.trace(square), np.trace(np.fliplr(square))]
    return sum(abs(int(total) - order * (order * order + 1) // 2) for total in sums)


def is_arrangement(square, block_at=None):
    """Tell whether each number is there once, with the block in its place."""
    if block_at is not None:
        row, column = block_at
        if square[row - 1 : row + 2, column - 1 : column + 2].ravel().tolist() != [*range(1, 10)]:
            return False
    return np.array_equal(np.sort(square, axis=None), np.arange(1, len(square) ** 2 + 1))


def is_magic(square, block_at=None):
    return is_arrangement(square, block_at) and cost_of(square) == 0


def block_positions(order):
    return [(row, column) for row in range(1, order - 1) for column in range(1, order - 1)]
