"""The best solution, as its domain draws it."""

import base64
import io
from pathlib import Path

import hyflex
from experiments.record.results import BestSolution, load_best_solution
from experiments.report.sections import Block, Note, Picture
from experiments.report.tables import format_number

_INCHES = 6, 4.5
_DOTS_PER_INCH = 130


def picture(record: Path, domain: str, instance: str) -> list[Block]:
    """Return the picture, or why it failed, or nothing if the domain does not draw."""
    try:
        best = load_best_solution(record, domain, instance)
        png = _draw(best)
    except Exception as error:  # The domain may be a user's, and the figures are good regardless.
        return [Note(f"No picture of the best solution: {str(error) or repr(error)}")]
    if not png:
        return []
    cost = format_number(best.cost, 10)
    caption = f"The best solution: cost {cost}, by {best.hyper_heuristic} in run {best.run}"
    return [Picture(caption, base64.b64encode(png).decode())]


def _draw(best: BestSolution) -> bytes:
    """Return a PNG, whose size does not grow with the instance's, or nothing for blank axes."""
    if type(best.domain).draw is hyflex.ProblemDomain.draw:
        return b""
    import matplotlib
    from matplotlib.figure import Figure

    # Names from an instance file are text, even between dollar signs.
    with matplotlib.rc_context({"text.parse_math": False, "text.usetex": False}):
        figure = Figure(_INCHES, _DOTS_PER_INCH, layout="constrained")
        axes = figure.add_subplot()
        blank = len(axes.get_children())
        best.domain.draw(best.solution, axes)
        if len(axes.get_children()) == blank and figure.axes == [axes]:
            return b""
        stream = io.BytesIO()
        figure.savefig(stream, format="png", metadata={"Software": None})
    return stream.getvalue()
