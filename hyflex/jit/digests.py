"""The hash behind every key of the cache."""

import hashlib


def digest(*parts: object) -> str:
    """Return a hash of the parts' texts."""
    return hashlib.blake2b(repr(parts).encode(), digest_size=16).hexdigest()
