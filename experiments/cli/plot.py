"""`hyflex solve --plot`: the best solution's picture, as a file."""

from pathlib import Path

import hyflex
from hyflex import files
from hyflex.errors import InputError

_FORMATS = ("png", "pdf", "svg", "jpg", "jpeg", "eps", "tif", "tiff", "webp")
_INCHES, _DOTS_PER_INCH = (9, 6.5), 150


def check_plot(domain: "type[hyflex.ProblemDomain]", path: str) -> None:
    """Refuse a picture that cannot be made, before the search."""
    if _format(path) not in _FORMATS:
        raise InputError(f"--plot {path}: the name must end in one of .{', .'.join(_FORMATS)}")
    if domain.draw is hyflex.ProblemDomain.draw:
        raise InputError(f"for --plot, {domain.__name__} needs a method draw(self, solution, axes)")


def save_plot(domain: "hyflex.ProblemDomain", solution: object, path: str) -> None:
    """Have the domain draw a solution, and save that in the format of the file's ending."""
    import matplotlib
    from matplotlib.figure import Figure

    # Names from an instance file are text, even between dollar signs.
    with matplotlib.rc_context({"text.parse_math": False, "text.usetex": False}):
        figure = Figure(_INCHES, _DOTS_PER_INCH, layout="constrained")
        domain.draw(solution, figure.add_subplot())
        with files.atomic_write(path) as stream:
            figure.savefig(stream, format=_format(path))


def _format(path: str) -> str:
    return Path(path).suffix.lower().removeprefix(".")
