"""A figure one column wide, and saving it.

Margins are worked out here, in inches. matplotlib's own layout would draw each chart thrice over,
and a report may have hundreds.
"""

import functools
import io
import math
import re
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.textpath import text_to_path

WIDTH = 3.35  # 85 mm
LINE = 0.135  # the height of a line of text
MARGIN = 0.04
_FONT = FontProperties(family="DejaVu Sans", size=7)
_STYLE: dict[Any, Any] = {
    **{"font.size": 7, "font.family": "sans-serif", "font.sans-serif": ["DejaVu Sans", "Verdana"]},
    **{"axes.linewidth": 0.5, "axes.spines.top": False, "axes.spines.right": False},
    **{"axes.axisbelow": True, "grid.color": "0.9", "grid.linewidth": 0.4},
    **{f"{axis}tick.major.{key}": x for axis in "xy" for key, x in [("size", 2), ("width", 0.5)]},
    **{"xtick.major.pad": 2, "ytick.major.pad": 2, "axes.labelpad": 3},
    # A label is text even between dollar signs. Journals refuse the default fonts of Type 3.
    **{"text.parse_math": False, "svg.fonttype": "none", "pdf.fonttype": 42},
}
_NO_METADATA = {
    "svg": dict.fromkeys(["Creator", "Date", "Format", "Type"]),
    "pdf": dict.fromkeys(["Creator", "Producer", "CreationDate"]),
}


@dataclass
class Chart:
    """A block of the report. `name` begins its files' names, and `note` says how to read it."""

    name: str
    caption: str
    draw: Callable[[], Figure]
    note: str = ""
    svg: str = ""
    kind: str = "chart"

    def render(self, formats: Iterable[str]) -> dict[str, bytes]:
        """Return the chart in each format, and keep it as `svg` for the page."""
        # The salt keeps the identifiers of a page's charts apart, and the same from run to run.
        style: list[Any] = ["default", _STYLE, {"svg.hashsalt": self.name}]
        contents = {}
        with matplotlib.style.context(style), warnings.catch_warnings(action="ignore"):
            figure = self.draw()
            for suffix in {"svg", *formats}:
                stream = io.BytesIO()
                figure.savefig(stream, format=suffix, metadata=_NO_METADATA[suffix])
                contents[suffix] = stream.getvalue()
        self.svg = _inline(contents["svg"].decode())
        return {suffix: contents[suffix] for suffix in formats}


def _inline(svg: str) -> str:
    """Drop the file's header, its size, and the groups' names, which would repeat in a page."""
    start = re.search(r'<svg [^>]*(viewBox="[^"]*")[^>]*>', svg)
    assert start is not None
    body = re.sub(r'<g id="[^"]*"', "<g", svg[start.end() :])
    return f'<svg {start[1]} role="img">' + re.sub(r">\s+<", "><", body)


def new_figure(height: float) -> Figure:
    """Return a blank figure."""
    return Figure((WIDTH, height))


def place(axes: Axes, left: float, top: float, height: float, right: float = 0.16) -> Axes:
    """Move axes to so many inches from the figure's edges."""
    total = axes.get_figure().get_figheight()  # type: ignore[union-attr]
    width = WIDTH - left - right
    axes.set_position((left / WIDTH, 1 - (top + height) / total, width / WIDTH, height / total))
    return axes


def width_of(texts: Iterable[str]) -> float:
    """Return the width of the widest text."""
    return max(map(_width, texts), default=0)


@functools.lru_cache(maxsize=4096)
def _width(text: str) -> float:
    return text_to_path.get_text_width_height_descent(text, _FONT, ismath=False)[0] / 72


def can_draw(text: str) -> bool:
    """Tell whether the font has every character of a text."""
    font = get_font(findfont(_FONT))
    return text.isprintable() and all(font.get_char_index(ord(each)) for each in text)


def rows_for(count: int, columns: int) -> float:
    """Return the height of so many entries of a legend."""
    return LINE * math.ceil(count / columns)
