"""The packing files of HyFlex, BPPLIB and the OR-Library."""

import numpy as np

from domains.bin_packing.instance import BYTES_PER_ITEM, first_bad_size
from domains.common.options import choose_problem
from hyflex import files

Problem = tuple[np.ndarray, float]


def read_problem(path: files.FilePath, problem: str | int | None = None) -> Problem:
    """Return the sizes and the capacity. `problem` picks one from a file of several."""
    lines = files.read_lines(path, comments=("#",))
    first = lines.take("the number of items")
    second = lines.peek()
    if _is_count(first) and second is not None and _is_label(second):
        problems = dict(_read_collection(first, lines))
    elif _is_count(first):
        problems = {"1": _read_bpplib(first, lines)}
    else:
        problems = {"1": _read_labelled(first, lines)}
    lines.expect_end()
    return choose_problem(path, problems, problem)


def _is_count(line: files.Line) -> bool:
    return len(line.fields) == 1 and line.is_numeric()


def _is_label(line: files.Line) -> bool:
    return any(character.isalpha() for character in line.text) and not line.is_numeric()


def _read_bpplib(first: files.Line, lines: files.Lines) -> Problem:
    """Read the count, the capacity, and lines of a size, or of a size and its demand."""
    count = _count(first, 0)
    header = lines.take("the capacity")
    header.expect_fields(1, "the capacity")
    capacity = _capacity(header)
    following = lines.peek()
    has_pairs = following is not None and len(following.fields) == 2
    numbers = lines.numbers()
    if not has_pairs or numbers.remaining == count:
        return _read_sizes(numbers, count, capacity), capacity
    pairs = numbers.reals(2 * count, "a size or its demand", low=0).reshape(count, 2)
    numbers.expect_end()
    sizes, demands = pairs.T
    if fault := first_bad_size(sizes, capacity):
        raise numbers.error(fault[1], 2 * fault[0])
    if (is_bad := (demands < 1) | (demands != np.floor(demands))).any():
        raise numbers.error("expected a whole demand of at least 1", 2 * int(is_bad.argmax()) + 1)
    _check_items(str(lines.path), int(np.minimum(demands, files.limits.WHOLE_NUMBER).sum()))
    return sizes.repeat(demands.astype(np.int64)), capacity


def _read_collection(first: files.Line, lines: files.Lines) -> list[tuple[str, Problem]]:
    """Read the OR-Library's number of problems, and then each one under its name."""
    problems: list[tuple[str, Problem]] = []
    for _ in range(first.integer(0, "the number of problems", low=1)):
        name = lines.take("the name of a problem")
        if name.text in dict(problems):
            raise name.error(f"two problems are named {name.text!r}")
        problems.append((name.text, _read_labelled(name, lines)))
    return problems


def _read_labelled(header: files.Line, lines: files.Lines) -> Problem:
    """Read up to two labels, the capacity with the count and perhaps a best cost, and the sizes."""
    what = "the capacity and the number of items"
    for _ in range(2):
        if not header.is_numeric() or len(header.fields) == 1:
            header = lines.take(what)
    if len(header.fields) not in (2, 3):
        raise header.unexpected(what)
    capacity, count = _capacity(header), _count(header, 1)
    return _read_sizes(lines.numbers(until_word=True), count, capacity), capacity


def _read_sizes(numbers: files.Numbers, count: int, capacity: float) -> np.ndarray:
    sizes = numbers.reals(count, "an item's size")
    if fault := first_bad_size(sizes, capacity):
        raise numbers.error(fault[1], fault[0])
    numbers.expect_end()
    return sizes


def _capacity(line: files.Line) -> float:
    if (capacity := line.real(0, "the capacity")) <= 0:
        raise line.unexpected("a capacity above 0")
    return capacity


def _count(line: files.Line, index: int) -> int:
    return _check_items(line.where, line.integer(index, "the number of items", low=1))


def _check_items(where: str, count: int) -> int:
    files.check_size(where, "items", count)
    files.check_memory(where, "the items", count * BYTES_PER_ITEM)
    return count
