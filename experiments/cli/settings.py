"""KEY=VALUE arguments, whose values are written as in a config."""

from collections.abc import Iterable
from typing import Any

from experiments.config.document import Document, parse_scalar
from hyflex.errors import InputError


def parse_settings(flag: str, pairs: Iterable[str]) -> dict[str, Any]:
    """Return the values of a repeated `flag` by key."""
    settings: dict[str, Any] = {}
    for pair in pairs:
        key, equals, text = (part.strip() for part in pair.partition("="))
        if not (key and equals):
            raise InputError(f"{flag} needs KEY=VALUE, not {pair!r}")
        if key in settings:
            raise InputError(f"{flag} is given {key!r} twice")
        # Only brackets and quotes call for YAML, in which a path's "#" or ": " would mean more.
        is_yaml = text.startswith(("[", "{", "'", '"'))
        settings[key] = Document(f"{flag} {key}", text).value if is_yaml else parse_scalar(text)
    return settings
