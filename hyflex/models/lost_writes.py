"""Refusing `plan.routes[k][i] = item` in a heuristic, which would change only a copy."""

import ast
import inspect
import textwrap

from hyflex.errors import InputError
from hyflex.heuristics import Heuristic
from hyflex.models.decisions import Lists
from hyflex.models.outline import Outline


def check_writes(outline: Outline, heuristic: Heuristic) -> None:
    """Raise an error at the first such write, if the heuristic's source can be read."""
    try:
        lines, first_line = inspect.getsourcelines(heuristic.function)
        tree = ast.parse(textwrap.dedent("".join(lines)))
    except (OSError, SyntaxError):
        return
    code = heuristic.function.__code__
    lists = [each.name for each in outline.decisions if isinstance(each.decision, Lists)]
    for node in ast.walk(tree):
        match node:
            case ast.Subscript(ast.Subscript(ast.Attribute(ast.Name(owner), name)), _, ast.Store()):
                if (owner,) == code.co_varnames[1:2] and name in lists:
                    raise InputError(
                        f"the heuristic {outline.name}.{heuristic.name} writes to a copy of one of "
                        f"{name}; change the list in a variable, and assign it to {owner}.{name}[k]"
                        f'\n  File "{code.co_filename}", line {first_line + node.lineno - 1}'
                    )
