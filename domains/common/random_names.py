"""The instance text "random:SIZE[:SEED]", which every file-based domain can generate."""

import re

from hyflex import InputError

_RANDOM = re.compile(r"random:\s*(\d{1,18})\s*(?::\s*(\d{1,30})\s*)?", re.IGNORECASE)


def parse_random(instance: object, smallest: int = 1) -> tuple[int, int] | None:
    """Return the size and the seed, which is 0 by default, or None if this names a file."""
    text = str(instance).strip()
    if not text.lower().startswith("random:"):
        return None
    match = _RANDOM.fullmatch(text)
    if match is None or int(match[1]) < smallest:
        raise InputError(
            f"a random instance is random:SIZE or random:SIZE:SEED, with a whole size of at least "
            f"{smallest} and a whole seed of at least 0, not {text!r}"
        )
    return int(match[1]), int(match[2] or 0)
