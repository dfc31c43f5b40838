"""Short forms of labels, for headings, charts and file names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import TypeVar

from experiments.report.charts.sheet import can_draw

Value = TypeVar("Value")
_LONGEST_HEADING, _LONGEST_IN_CHARTS, _LONGEST_SLUG = 14, 26, 60


class Names:
    """Gives labels the keys M1, M2 and so on, in their order."""

    def __init__(self, labels: Iterable[str], letter: str = "M") -> None:
        unique = list(dict.fromkeys(labels))
        while any(re.fullmatch(rf"{letter}\d+", label) for label in unique):
            letter += letter[0]
        self.keys = {label: f"{letter}{number}" for number, label in enumerate(unique, 1)}

    def heading(self, label: str) -> str:
        """Return a label if it is short, and else its key."""
        return label if len(label) <= _LONGEST_HEADING else self.keys[label]

    def explain(self, labels: Iterable[str], always: bool = False) -> str:
        """Return a sentence on the keys of these labels: of all, or of those that headings use."""
        keyed = [label for label in labels if always or self.heading(label) != label]
        return "; ".join(f"{self.keys[label]} is {label}" for label in keyed) + "." * bool(keyed)

    def in_chart(self, label: str) -> str:
        """Return a label that fits a chart. A long one is its key, and the part that says most."""
        if not can_draw(label):
            return self.keys[label]
        if len(label) <= _LONGEST_IN_CHARTS:
            return label
        settings = label.partition("(")[2].removesuffix(")") or label
        return shorten(f"{self.keys[label]} {settings}")

    def for_chart(self, values: Mapping[str, Value]) -> dict[str, Value]:
        """Return values by their labels in charts."""
        return {self.in_chart(label): value for label, value in values.items()}


def shorten(text: str) -> str:
    """Cut the middle out of a text that is too long for a chart."""
    half = _LONGEST_IN_CHARTS // 2
    text = "".join(character if character.isprintable() else " " for character in text)
    return text if len(text) <= _LONGEST_IN_CHARTS else f"{text[:half]}…{text[1 - half :]}"


class Slugs:
    """Makes names that suit any file system, `\\includegraphics` and `\\label`, each only once."""

    def __init__(self) -> None:
        self._taken: Counter[str] = Counter()

    def new(self, text: str) -> str:
        """Return a name of small letters, digits and hyphens."""
        plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
        slug = "-".join(re.findall(r"[a-z0-9]+", plain))[:_LONGEST_SLUG].rstrip("-") or "unnamed"
        self._taken[slug] += 1
        return slug if self._taken[slug] == 1 else f"{slug}--{self._taken[slug]}"
