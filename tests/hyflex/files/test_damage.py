"""A truncated or garbled file is read, or refused in one line that names it."""

import gzip
import random

import pytest

from hyflex import files
from hyflex.errors import InputError


def read_lines(path):
    return [line.reals("a value") for line in files.read_lines(path, comments=("#",))]


def read_numbers(path):
    numbers = files.read_numbers(path)
    return numbers.integers(numbers.integer("the count"), "a value")


def read_table(path):
    table = files.read_table(path)
    return [row.real(table.column("x"), "a value") for row in table.rows]


def read_xml(path):
    return [element.integer() for element in files.read_xml(path).children()]


SAMPLES = {
    read_lines: "# é\n1 2.5\n3e2 -4\n",
    read_numbers: "4\n10 20\n30 40\n",
    read_table: 'sep=;\nTitle\nname;x\n"é;a";1,5\nb;2\n',
    read_xml: '<?xml version="1.0" encoding="utf-8"?>\n<a n="é"><b>1</b>\n<b>2</b></a>',
}


def damage(content, rng):
    start = rng.randrange(len(content))
    noise = bytes(rng.choices(b'\n\r",;<&-e9 \x00\xff\x85', k=rng.randrange(3)))
    rest = content[start + rng.randrange(4) :] if rng.random() < 0.8 else b""
    return content[:start] + noise + rest


@pytest.mark.parametrize("reader", SAMPLES)
@pytest.mark.filterwarnings("ignore::hyflex.files.CodePageWarning")
def test_damage_never_gives_a_traceback(save, reader):
    rng, text = random.Random(1), SAMPLES[reader]
    forms = [text.encode()] * 4 + [text.encode("utf-16"), gzip.compress(text.encode(), mtime=0)]
    assert len(reader(save(text)))
    messages = []
    for _ in range(1500):
        path = save(damage(rng.choice(forms), rng))
        try:
            reader(path)
        except InputError as error:
            messages.append(str(error))
    assert messages
    assert all(text.startswith(str(path)) and "\n" not in text for text in messages)
