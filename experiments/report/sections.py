"""What a report is made of. templates/blocks.jinja shows each `kind` of block."""

from dataclasses import dataclass, field

from experiments.report.charts.sheet import Chart
from experiments.report.tables import Table


@dataclass
class Note:
    """A sentence in the place of something that cannot be shown."""

    text: str
    kind: str = "note"


@dataclass
class Picture:
    """A PNG image, in base 64."""

    caption: str
    png: str
    kind: str = "picture"


@dataclass
class Fold:
    """Details that open on a click. They are not exported."""

    caption: str
    blocks: list["Block"]
    kind: str = "fold"


Block = Table | Chart | Note | Picture | Fold


@dataclass
class Section:
    """Blocks under a title, with a `remark` that shows even when the section is folded."""

    title: str
    blocks: list[Block] = field(default_factory=list)
    remark: str = ""
