"""Seeded damage to files, and the check that a reader survives it."""

import random
import re
import warnings

from hyflex import InputError
from hyflex.files import CodePageWarning

_NOISE = b"\n\r\t\"',;:<>&{}[]*!|%@#?\\-./e019 \x00\xff\x85"
_NUMBERS = b"0 1 2 3 7 -1 -0 0.5 1e-9 1e30 1e999 nan inf 4294967296 99999999999999999999".split()


def _cut(content, rng):
    return content[: rng.randrange(len(content))]


def _garble(content, rng):
    start = rng.randrange(len(content))
    noise = bytes(rng.choices(_NOISE, k=rng.randrange(4)))
    return content[:start] + noise + content[start + rng.randrange(5) :]


def _change_a_number(content, rng):
    numbers = list(re.finditer(rb"\d+", content))
    if not numbers:
        return _garble(content, rng)
    start, end = rng.choice(numbers).span()
    return content[:start] + rng.choice(_NUMBERS) + content[end:]


def _drop_or_repeat_a_line(content, rng):
    lines = content.splitlines(keepends=True)
    index = rng.randrange(len(lines))
    lines[index] *= rng.choice([0, 2])
    return b"".join(lines)


def damaged(content, count, seed=1):
    """Yield `count` copies of some bytes, each spoilt in one place."""
    rng = random.Random(seed)
    for _ in range(count):
        yield rng.choice([_cut, _garble, _change_a_number, _drop_or_repeat_a_line])(content, rng)


def check_damage(path, read, count):
    """Spoil a good file again and again: `read()` must return, or refuse it in one line.

    Returns the messages of the refusals.
    """
    content, messages = path.read_bytes(), []
    read()
    for copy in damaged(content, count):
        path.write_bytes(copy)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", CodePageWarning)
                read()
        except InputError as error:
            assert str(error) and "\n" not in str(error), copy
            messages.append(str(error))
        except Exception as error:
            error.add_note(f"{path.name} held {copy!r}")
            raise
    path.write_bytes(content)
    assert messages, "no damage was noticed"
    return messages
