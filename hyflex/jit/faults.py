"""Why code does not compile, in a user's words rather than numba's."""

import linecache
import re
from dataclasses import dataclass
from types import FunctionType

from hyflex.errors import CompileError

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_PIPELINE = re.compile(r"^Failed in \w+ mode pipeline.*$", re.MULTILINE)
_DETAILS = re.compile(
    r'^\s*(During: |File "|There are \d+ candidate|Known signatures|No type info)', re.MULTILINE
)
_READ_ONLY = (
    "this array is read-only here. A solution's array takes single elements, as in array[i, j] = x,"
    " or hyflex.arrays.edit(array) for more; a Constant's arrays cannot be written"
)
_REWORDINGS = [
    (
        r"No implementation of function .*setitem.* >>> setitem\((\w+View),.*",
        r"a term may only read the plan; a heuristic assigns cells, slices or whole lists",
    ),
    (
        r"No implementation of function .* found for signature: >>> (.*)",
        r"compiled code has no \1; check the arguments' types, or write it as a loop",
    ),
    (
        r"Cannot unify (.*) and (.*) for '(\w+)[.\d]*'.*",
        r"\3 is given both \1 and \2; a variable keeps one type",
    ),
    (r"Cannot unify (.*) and (.*) for '.*", r"this may be \1 or \2; a value has one type"),
    (r"Can't unify return type from.*", "its results have different types; return one kind"),
    (r"Unknown attribute '(\w+)' of type Module\(<module '([\w.]+)'.*", r"\2.\1 does not compile"),
    (r"Unknown attribute '(\w+)' of type (.*)", r"compiled code has no .\1 on \2"),
    (r"Use of unsupported NumPy function '([\w.]+)'.*", r"\1 does not compile; write a loop"),
    (r"Untyped global name '(\w+)'.*", r"\1 is a Python object that compiled code cannot use"),
    (r"NameError: (.*)", r"\1"),
    (r"Invalid use of getiter with parameters \((.*)\)", r"a loop cannot go over \1"),
    (r"Invalid use of (.*) with parameters (.*)", r"\1 cannot be called with \2"),
    (r"Cannot infer the type of variable '(\w+).*", r"the type of \1 is unknown; give it a value"),
    (r".*(opcode|bytecode).*", "this line uses Python that does not compile"),
]


@dataclass(frozen=True)
class Fault:
    """One reason why a function does not compile."""

    function: FunctionType
    line: int
    reason: str

    def __str__(self) -> str:
        filename = self.function.__code__.co_filename
        source = linecache.getline(filename, self.line).strip()
        place = f'  File "{filename}", line {self.line}' + (f"\n    {source}" if source else "")
        return f"cannot compile {self.function.__qualname__}: {self.reason}\n{place}"


class FaultsError(Exception):
    """Carries faults up through the functions that call the faulty ones."""

    def __init__(self, faults: list[Fault]) -> None:
        super().__init__()
        self.faults = faults


def reason_of(error: Exception) -> str:
    """Return what numba has found wrong, in a line or two."""
    report = _COLOUR.sub("", str(error))
    if "Cannot modify readonly array" in report:
        return _READ_ONLY
    reason = " ".join(_DETAILS.split(_PIPELINE.sub("", report))[0].split())
    reason = re.sub(r"Literal\[(\w+)\]\([^()]*\)", r"\1", reason).replace("unicode_type", "str")
    reason = re.sub(r"array\((\w+), (\d)d(, [ACF])?\)", r"\2-dimensional array of \1", reason)
    for pattern, wording in _REWORDINGS:
        if match := re.fullmatch(pattern, reason):
            return match.expand(wording)
    return reason


def compile_error(faults: list[Fault]) -> CompileError:
    """Return one error with all the faults, each once, in the order of the source."""
    ordered = sorted(
        dict.fromkeys(faults), key=lambda fault: (fault.function.__code__.co_filename, fault.line)
    )
    heading = [f"{len(ordered)} things do not compile."] if len(ordered) > 1 else []
    return CompileError("\n".join([*heading, *map(str, ordered)]))
