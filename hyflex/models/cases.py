"""Evaluating one case in Python: for plain models, and to explain why compiled code has failed."""

import linecache
import math
import traceback
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np

from hyflex.errors import InputError
from hyflex.models.kernels import NO_GROUP
from hyflex.models.outline import TermOutline
from hyflex.models.terms import Role

ONLY_READ = "a term may only read the plan"


class TermError(InputError):
    """A term has failed. The message gives its name, its indices and the line."""


class TermIndexError(TermError, IndexError):
    """A term has read out of range."""


class PlainCase:
    """Calls a term as ordinary Python, and checks what it returns."""

    def __init__(self, outline: TermOutline, model: Any, plan: Any) -> None:
        self.outline, self.model, self.plan = outline, model, plan
        self.function = outline.term.function
        self.shape, self.group_shape = outline.shape, outline.group_shape
        self.names_group = outline.term.role is Role.TOTAL and bool(self.group_shape)
        self.least = 0 if outline.term.role is Role.HARD else -math.inf

    def __call__(self, case: int) -> tuple[int, Any]:
        """Return a case's group and its amount."""
        number = rest = case - self.outline.cases.start
        indices: list[int] = []
        for size in reversed(self.shape):
            rest, index = divmod(rest, size)
            indices.insert(0, index)
        try:
            answer = self.function(self.model, self.plan, *indices)
        except Exception as error:
            self._fail_from(number, error)
        group = self.outline.groups.start + number * bool(self.group_shape)
        if self.names_group:
            group, answer = self._group_of(number, answer), answer[-1]
        if not isinstance(answer, Real | np.bool_) or not math.isfinite(answer):
            self.fail(number, f"returned {_shown(answer)}, but it must return a finite number")
        if answer < self.least:
            self.fail(number, f"returned {answer}, but a rule that holds gives 0; use max(0, ...)")
        return group, answer

    def _group_of(self, number: int, answer: Any) -> int:
        count = len(self.group_shape)
        is_sound = isinstance(answer, tuple) and len(answer) == count + 1
        if not is_sound or not all(isinstance(each, Integral | np.bool_) for each in answer[:-1]):
            self.fail(number, f"returned {answer!r}, but {wanted_of(self.outline)}")
        group = 0
        for index, size, name in zip(
            answer, self.group_shape, self.outline.term.groups, strict=False
        ):
            if index < 0:
                return NO_GROUP
            if index >= size:
                self.fail(
                    number,
                    f"returned the group {index}, but there are {size} {name}",
                    TermIndexError,
                )
            group = group * size + int(index)
        return self.outline.groups.start + group

    def fail(self, number: int, fault: str, kind: type[TermError] = TermError) -> NoReturn:
        """Refuse what a case, counted from the term's first, has done."""
        raise kind(f"{self._subject(number)} {fault}\n  {self.outline.term.place}")

    def _fail_from(self, number: int, error: Exception) -> NoReturn:
        filename = self.function.__code__.co_filename
        lines = [
            line
            for frame, line in traceback.walk_tb(error.__traceback__)
            if frame.f_code.co_filename == filename
        ]
        line = lines[-1] if lines else self.function.__code__.co_firstlineno
        source = linecache.getline(filename, line).strip()
        reason = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        if isinstance(error, IndexError) and len(error.args) == 2:
            reason = "index {} is out of bounds for size {}".format(*error.args)
        elif "read-only" in reason:
            reason = ONLY_READ
        kind = TermIndexError if isinstance(error, IndexError) else TermError
        place = f'File "{filename}", line {line}' + (f"\n    {source}" if source else "")
        raise kind(f"{self._subject(number)} failed: {reason}\n  {place}") from error

    def _subject(self, number: int) -> str:
        return f"the term {type(self.model).__name__}.{self.outline.case_name(number)}"


def wanted_of(outline: TermOutline) -> str:
    """Say what a term must return."""
    if outline.term.role is Role.TOTAL and outline.group_axes:
        indices = "".join(f"an index into {name}, " for name in outline.term.groups)
        return f"it must return ({indices}an amount)"
    return "it must return a number, in every branch"


def _shown(answer: Any) -> str:
    return "NaN" if isinstance(answer, float) and math.isnan(answer) else repr(answer)
