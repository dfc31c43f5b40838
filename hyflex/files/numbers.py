"""A stream of numbers that ignores line breaks."""

import re
from math import inf

import numpy as np

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.files.text import FilePath, read_text
from hyflex.files.values import fits, number_error, quote, to_number

# Text is converted a block at a time, because a list of all its words takes ten times its size.
_BLOCK = re.compile(r".{1,1000000}\S*", re.DOTALL)


class Numbers:
    """The words of a text, taken in order as numbers.

    Attributes
    ----------
    position
        How many have been taken. `error` turns a position back into a line.
    """

    def __init__(
        self, path: FilePath, text: str, first_line: int = 1, separators: str = ""
    ) -> None:
        for separator in separators:
            text = text.replace(separator, " ")
        self.path = path
        self.position = 0
        self._text = text
        self._first_line = first_line
        blocks = [_convert(block[0]) for block in _BLOCK.finditer(text)]
        self._values = np.concatenate(blocks) if blocks else np.empty(0)

    @property
    def remaining(self) -> int:
        """How many words are left."""
        return len(self._values) - self.position

    @property
    def where(self) -> str:
        """The file and the line of the number taken last. It is slow, so keep it out of loops."""
        return self._locate(self.position - 1)[0]

    def error(self, message: str, position: int | None = None) -> InputError:
        """Return an error that points at the number at `position`, by default the last taken."""
        where = self.where if position is None else self._locate(position)[0]
        return InputError(f"{where}: {message}")

    def integer(self, what: str, low: float = -inf, high: float = inf) -> int:
        """Take a whole number in [low, high]."""
        return int(self._take_one(what, low, high, True))

    def real(self, what: str, low: float = -inf, high: float = inf) -> float:
        """Take a finite number in [low, high]."""
        return self._take_one(what, low, high, False)

    def integers(self, count: int, what: str, low: float = -inf, high: float = inf) -> np.ndarray:
        """Take `count` whole numbers as int64. `what` names one of them."""
        return self._take(count, what, low, high, True).astype(np.int64)

    def reals(self, count: int, what: str, low: float = -inf, high: float = inf) -> np.ndarray:
        """Take `count` finite numbers as float64. `what` names one of them."""
        return self._take(count, what, low, high, False).copy()

    def expect_end(self) -> None:
        """Refuse anything that is left."""
        if self.remaining:
            where, word = self._locate(self.position)
            raise InputError(f"{where}: expected no more values, found {quote(word)}")

    def _take_one(self, what: str, low: float, high: float, whole: bool) -> float:
        if self.remaining and fits(number := self._values.item(self.position), low, high, whole):
            self.position += 1
            return number
        return self._take(1, what, low, high, whole).item()

    def _take(self, count: int, what: str, low: float, high: float, whole: bool) -> np.ndarray:
        if count < 0:
            raise self.error(f"expected a count of at least 0, found {count}")
        values = self._values[self.position : self.position + count]
        good = np.isfinite(values) & (values >= low) & (values <= high)
        if whole:
            good &= (values == np.floor(values)) & (np.abs(values) <= limits.WHOLE_NUMBER)
        if not good.all():
            where, word = self._locate(self.position + int(good.argmin()))
            raise number_error(where, word, what, low, high, whole)
        if len(values) < count:
            found = f" after {len(values):,} of {count:,}" if count > 1 else ""
            raise self.error(f"expected {what}, but the values end{found}", len(self._values) - 1)
        self.position += count
        return values

    def _locate(self, position: int) -> tuple[str, str]:
        """Return where the word at `position` is, and the word."""
        for number, line in enumerate(self._text.split("\n"), self._first_line):
            words = line.split()
            if 0 <= position < len(words):
                return f"{self.path}, line {number}", words[position]
            position -= len(words)
        return f"{self.path}, line {max(self._first_line - 1, 1)}", ""


def read_numbers(
    path: FilePath, *, comments: tuple[str, ...] = (), separators: str = ""
) -> Numbers:
    """Read a file as a stream of numbers. The options are those of `read_lines`."""
    return Numbers(path, strip_comments(read_text(path), comments), 1, separators)


def strip_comments(text: str, comments: tuple[str, ...]) -> str:
    """Blank the lines that start with one of `comments`, so that line numbers stay."""
    if not comments:
        return text
    starts = "|".join(map(re.escape, comments))
    return re.sub(rf"(?im)^[^\S\n]*(?:{starts}).*", "", text)


def _convert(block: str) -> np.ndarray:
    """Return a value for each word, with NaN for those that are not numbers."""
    words = block.split()
    if "_" not in block:
        try:
            return np.fromiter(map(float, words), np.float64, len(words))
        except ValueError:
            pass
    return np.fromiter(map(to_number, words), np.float64, len(words))
