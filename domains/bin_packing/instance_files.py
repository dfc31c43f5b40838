"""The packing files of HyFlex, BPPLIB and the OR-Library."""

import numpy as np

from domains.bin_packing.instance import check_item_count, first_bad_size
from domains.common.options import choose_problem
from hyflex import InputError, files

Problem = tuple[np.ndarray, float]


def read_problem(path: files.FilePath, problem: str | int | None = None) -> Problem:
    """Return the sizes and the capacity. `problem` picks one from a file of several."""
    lines = files.read_lines(path, comments=("#",))
    first = lines.take("the number of items")
    second = lines.peek()
    if _is_count(first) and second is not None and _is_label(second):
        problems = _read_collection(first, lines)
    elif _is_count(first):
        problems = {"1": _read_bpplib(first, lines)}
    else:
        problems = {"1": _read_labelled(first, lines)}
    lines.expect_end()
    return choose_problem(path, problems, problem)


def is_packing_file(path: files.FilePath) -> bool:
    """Tell whether a file is in one of these formats, whatever its name."""
    try:
        read_problem(path, 1)
    except InputError:
        return False
    return True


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
    return _read_demands(numbers, count, capacity), capacity


def _read_demands(numbers: files.Numbers, count: int, capacity: float) -> np.ndarray:
    pairs = numbers.reals(2 * count, "a size or its demand", low=0).reshape(count, 2)
    numbers.expect_end()
    sizes, demands = pairs.T
    if fault := first_bad_size(sizes, capacity):
        raise numbers.error(fault[1], 2 * fault[0])
    if (is_bad := (demands < 1) | (demands != np.floor(demands))).any():
        raise numbers.error("expected a whole demand of at least 1", 2 * int(is_bad.argmax()) + 1)
    check_item_count(numbers.path, int(np.minimum(demands, files.limits.WHOLE_NUMBER).sum()))
    return sizes.repeat(demands.astype(np.int64))


def _read_collection(first: files.Line, lines: files.Lines) -> dict[str, Problem]:
    """Read the OR-Library's number of problems, and then each one under its name."""
    problems: dict[str, Problem] = {}
    for _ in range(first.integer(0, "the number of problems", low=1)):
        name = lines.take("the name of a problem")
        if name.text in problems:
            raise name.error(f"two problems are named {name.text!r}")
        problems[name.text] = _read_labelled(name, lines)
    return problems


def _read_labelled(header: files.Line, lines: files.Lines) -> Problem:
    """Read up to two labels, the capacity with the count and perhaps a best cost, and the sizes."""
    what = "the capacity and the number of items"
    for _ in range(2):
        if not header.is_numeric() or len(header.fields) == 1:
            header = lines.take(what)
    if len(header.fields) not in (2, 3):
        raise header.unexpected(what)
    following = lines.peek()
    has_pairs = following is not None and len(following.fields) == 2
    numbers = lines.numbers(until_word=True)
    first, second = header.real(0, what), header.real(1, what)
    # Other collections put the count first. How many numbers follow tells which this is.
    if has_pairs and numbers.remaining == 2 * first:
        capacity = _capacity(header, 1)
        return _read_demands(numbers, _count(header, 0), capacity), capacity
    is_count_first = numbers.remaining == first != second
    capacity, count = _capacity(header, int(is_count_first)), _count(header, 1 - is_count_first)
    return _read_sizes(numbers, count, capacity), capacity


def _read_sizes(numbers: files.Numbers, count: int, capacity: float) -> np.ndarray:
    sizes = numbers.reals(count, "an item's size")
    if fault := first_bad_size(sizes, capacity):
        raise numbers.error(fault[1], fault[0])
    numbers.expect_end()
    return sizes


def _capacity(line: files.Line, index: int = 0) -> float:
    if (capacity := line.real(index, "the capacity")) <= 0:
        raise line.unexpected("a capacity above 0")
    return capacity


def _count(line: files.Line, index: int) -> int:
    return check_item_count(line.where, line.integer(index, "the number of items", low=1))
