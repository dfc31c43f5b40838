"""What counts as a number in a file, and how to say that something does not."""

import math
import re

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.validation import _describe_range

_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")


def to_number(text: str) -> float:
    """Return the finite number that `text` spells, or else NaN."""
    if "_" in text:  # Python reads 1_0 as ten; no file format does.
        return math.nan
    try:
        number = float(text.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        return math.nan
    return number if math.isfinite(number) else math.nan


def fits(number: float, low: float, high: float, whole: bool) -> bool:
    """Tell whether `number` is in range, and is whole if it has to be."""
    if whole and not (abs(number) <= limits.WHOLE_NUMBER and number.is_integer()):
        return False
    return low <= number <= high


def number_error(
    where: str, text: str, what: str, low: float, high: float, whole: bool
) -> InputError:
    """Return the error for `text`, which stands where the number `what` should."""
    kind = ("a whole number" if whole else "a number") + _describe_range(low, high)
    hint = ""
    if _DECIMAL_COMMA.fullmatch(text) and not whole:
        hint = "; write decimals with a point, and no thousands separator"
    elif whole and abs(to_number(text)) > limits.WHOLE_NUMBER:
        hint = ", which is too large"
    return InputError(f"{where}: expected {what} ({kind}), found {quote(text)}{hint}")


def quote(text: str) -> str:
    """Return a piece of a file, short enough for a one-line message."""
    if not text:
        return "nothing"
    return repr(text if len(text) <= 40 else text[:37] + "...")
