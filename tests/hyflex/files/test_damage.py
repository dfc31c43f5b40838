"""A truncated or garbled file is read, or refused in one line that names it."""

import gzip
from functools import partial

import pytest

from hyflex import files
from tests.damage import check_damage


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


@pytest.mark.parametrize("reader", SAMPLES)
def test_damage_never_gives_a_traceback(save, reader):
    text = SAMPLES[reader]
    forms = {
        text.encode(): 1000,
        text.encode("utf-16"): 250,
        gzip.compress(text.encode(), mtime=0): 250,
    }
    assert len(reader(save(text)))
    for content, count in forms.items():
        path = save(content)
        messages = check_damage(path, partial(reader, path), count)
        assert all(message.startswith(str(path)) for message in messages)
