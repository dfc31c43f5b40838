"""An object that has been laid out, as Python sees it."""

from typing import Any

import numpy as np

from hyflex.jit.adapter.kinds import Struct
from hyflex.jit.values import codec, decode


def address_of(array: np.ndarray) -> int:
    """Return where an array's data starts."""
    return array.__array_interface__["data"][0]


class Placed:
    """The words of one object. `placed[name]` reads and writes its numbers.

    As an attribute of another object, it stands for the object that it was made from.
    """

    def __init__(self, kind: Struct, words: np.ndarray, owner: object, first_word: int = 0) -> None:
        self.kind = kind
        self.words = words
        self.address = address_of(words) + 8 * first_word
        # Keeps alive whatever the words point to.
        self._owner = owner

    def address_of(self, name: str) -> int:
        """Return where one of its numbers is."""
        return self.address + 8 * self.kind.fields[name].word

    def __getitem__(self, name: str) -> Any:
        field = self.kind.fields[name]
        return decode(field.kind, self.words, 8 * field.word)

    def __setitem__(self, name: str, value: Any) -> None:
        field = self.kind.fields[name]
        numbers = value if isinstance(value, tuple) else (value,)
        codec(field.kind).pack_into(self.words.data, 8 * field.word, *numbers)


class Proxy:
    """A Python face of a placed object. Compiled code that holds one gets the object itself."""

    placed: Placed
