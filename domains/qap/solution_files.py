"""QAPLIB's solution files: the size, the cost, and each facility's location, counted from 1."""

import warnings

import numpy as np

from domains.qap.instance import Instance
from hyflex import files


class SolutionFileWarning(UserWarning):
    """A solution file breaks QAPLIB's rules, as ten of its own do, but its meaning is clear."""


def read_locations(instance: Instance, path: files.FilePath) -> np.ndarray:
    """Return each facility's location, counted from 0. The size and cost may be left out."""
    numbers = files.read_numbers(path, comments=("#",), separators=",;")
    size, stated = instance.size, None
    if numbers.remaining != size:
        if (found := numbers.integer("the size", low=1)) != size:
            raise numbers.error(f"expected a solution of size {size}, found size {found}")
        stated = numbers.integer("the cost")
    start = numbers.position
    locations = numbers.integers(size, "a location", 0, size)
    numbers.expect_end()
    if locations.min() > 0:
        locations -= 1
    elif locations.max() < size:
        _warn(f"{path} counts from 0, where QAPLIB counts from 1; it is read as meant")
    else:
        message = f"expected a location from 1 to {size}, found 0"
        raise numbers.error(message, start + int(locations.argmin()))
    return locations if stated is None else _as_stated(instance, locations, stated, path)


def write_locations(instance: Instance, locations: np.ndarray, path: files.FilePath) -> None:
    """Write locations that are counted from 0."""
    listed = " ".join(map(str, locations + 1))
    files.write_text(path, f"{instance.size} {instance.cost_of(locations)}\n{listed}\n")


def _as_stated(
    instance: Instance, locations: np.ndarray, stated: int, path: files.FilePath
) -> np.ndarray:
    """Return the permutation, or its inverse if only that has the stated cost."""
    cost = instance.cost_of(locations)
    if cost == stated:
        return locations
    inverse = np.argsort(locations)
    if len(set(locations)) == instance.size and instance.cost_of(inverse) == stated:
        _warn(
            f"{path} is inverted: as written it costs {cost}, and its inverse costs the stated "
            f"{stated}; the inverse is used"
        )
        return inverse
    _warn(f"{path} states a cost of {stated}, but its solution costs {cost}")
    return locations


def _warn(message: str) -> None:
    warnings.warn(message, SolutionFileWarning, stacklevel=2)
