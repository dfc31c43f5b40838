"""Numbered lines and their fields."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from hyflex.errors import InputError
from hyflex.files.numbers import Numbers, strip_comments
from hyflex.files.text import FilePath, read_text
from hyflex.files.values import fits, number_error, quote, to_number


@dataclass(slots=True)
class Line:
    """A line that is not blank: its `number` from 1, its trimmed `text` and its `fields`."""

    path: FilePath
    number: int
    text: str
    fields: list[str]

    @property
    def where(self) -> str:
        """The file and the line, as messages give them."""
        return f"{self.path}, line {self.number}"

    def error(self, message: str) -> InputError:
        """Return an error that points at this line, for the caller to raise."""
        return InputError(f"{self.where}: {message}")

    def unexpected(self, what: str) -> InputError:
        """Return the error for a line that should have been `what`."""
        return self.error(f"expected {what}, found {quote(self.text)}")

    def split(self, separators: str) -> "Line":
        """Return this line with its fields also split at each of `separators`, such as ":,"."""
        return Line(self.path, self.number, self.text, _split(self.text, separators))

    def expect_fields(self, count: int, what: str) -> None:
        """Refuse the line unless it has exactly `count` fields, which `what` lists."""
        if len(self.fields) != count:
            raise self.unexpected(f"{count} value{'s' * (count != 1)} ({what})")

    def word(self, index: int, what: str) -> str:
        """Return the field at `index`, which must be there."""
        if not (text := self._field(index)):
            raise self.error(f"expected {what}, found nothing")
        return text

    def integer(self, index: int, what: str, low: float = -inf, high: float = inf) -> int:
        """Return the field at `index` as a whole number in [low, high]. 3.0 and 1e3 count."""
        return int(self._parse(self._field(index), what, low, high, True))

    def real(self, index: int, what: str, low: float = -inf, high: float = inf) -> float:
        """Return the field at `index` as a finite number in [low, high]."""
        return self._parse(self._field(index), what, low, high, False)

    def integers(
        self, what: str, low: float = -inf, high: float = inf, *, start: int = 0
    ) -> list[int]:
        """Return the fields from `start` on as whole numbers."""
        return [int(self._parse(text, what, low, high, True)) for text in self.fields[start:]]

    def reals(
        self, what: str, low: float = -inf, high: float = inf, *, start: int = 0
    ) -> list[float]:
        """Return the fields from `start` on as finite numbers."""
        return [self._parse(text, what, low, high, False) for text in self.fields[start:]]

    def is_numeric(self) -> bool:
        """Tell whether every field is a number, as in data and not in a heading."""
        return all(fits(to_number(text), -inf, inf, False) for text in self.fields)

    def _field(self, index: int) -> str:
        return self.fields[index] if -len(self.fields) <= index < len(self.fields) else ""

    def _parse(self, text: str, what: str, low: float, high: float, whole: bool) -> float:
        number = self._to_number(text)
        if not fits(number, low, high, whole):
            raise number_error(self.where, text, what, low, high, whole)
        return number

    def _to_number(self, text: str) -> float:
        return to_number(text)


class Lines:
    """A cursor over the lines that are not blank. A loop over it takes the lines that it sees."""

    def __init__(self, path: FilePath, text: str, separators: str = "") -> None:
        self.path = path
        self._texts = text.split("\n")
        self._separators = separators
        self._taken = 0

    def __iter__(self) -> Iterator[Line]:
        while (line := self.peek()) is not None:
            self._taken = line.number
            yield line

    def peek(self) -> Line | None:
        """Return the next line without taking it, or None at the end of the file."""
        for index in range(self._taken, len(self._texts)):
            if fields := _split(self._texts[index], self._separators):
                return Line(self.path, index + 1, self._texts[index].strip(), fields)
        return None

    def take(self, what: str) -> Line:
        """Take the next line, which should hold `what`."""
        for line in self:
            return line
        raise InputError(
            f"{self.path}, line {max(self._taken, 1)}: expected {what}, but the file "
            + ("ends here" if self._taken else "is empty")
        )

    def expect_end(self) -> None:
        """Refuse any line that is left."""
        if (line := self.peek()) is not None:
            raise line.unexpected("the end of the file")

    def numbers(self, *, until_word: bool = False) -> Numbers:
        """Take the lines that are left as a stream of numbers.

        With `until_word`, stop before the first line that starts with a letter, such as "EOF".
        """
        start, stop = self._taken, len(self._texts)
        if until_word:
            words = (at for at in range(start, stop) if self._texts[at].lstrip()[:1].isalpha())
            stop = next(words, stop)
        self._taken = stop
        return Numbers(self.path, "\n".join(self._texts[start:stop]), start + 1, self._separators)


def read_lines(path: FilePath, *, comments: tuple[str, ...] = (), separators: str = "") -> Lines:
    """Read a file line by line.

    Parameters
    ----------
    comments
        Lines that start with one of these, in any letter case, are left out.
    separators
        Characters that separate fields as white space does, such as ",;".
    """
    return Lines(path, strip_comments(read_text(path), comments), separators)


def _split(text: str, separators: str) -> list[str]:
    for separator in separators:
        text = text.replace(separator, " ")
    return text.split()
