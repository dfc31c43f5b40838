"""Casts that fix an integer's machine type in compiled code.

They are NumPy's own. To a type checker, their results pass for the `int` that they stand for.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

int32: Callable[[Any], int] = np.int32  # type: ignore[assignment]
int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
uint32: Callable[[Any], int] = np.uint32  # type: ignore[assignment]
