import numpy as np
import pytest

from hyflex import files
from hyflex.errors import InputError

READERS = {
    "lines": lambda path: [x for line in files.read_lines(path) for x in line.integers("a job", 0)],
    "bulk": lambda path: files.read_numbers(path).integers(2, "a job", 0).tolist(),
    "singly": lambda path: list(map(files.read_numbers(path).integer, ["a job"] * 2, [0, 0])),
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("word", ["12", "+12", "012", "12.0", "1.2e1"])
def test_a_whole_number_may_be_spelt_in_many_ways(save, reader, word):
    assert READERS[reader](save(f"7\n\n\t{word} ")) == [7, 12]


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize("word", ["nan", "inf", "1_2", "1.5", "1,5", "-1", "x", str(2**53 + 1)])
def test_any_other_word_is_refused_with_its_line(save, reader, word):
    with pytest.raises(InputError, match=f"line 3: expected a job .*found '{word}'"):
        READERS[reader](save(f"7\n\n{word}"))


def test_too_few_and_too_many_values_are_refused(save):
    with pytest.raises(InputError, match=r"line 2: .*the values end after 3 of 1,000,000,000,000"):
        files.read_numbers(save("1 2\n3\n")).reals(10**12, "a weight")
    with pytest.raises(InputError, match="line 2: expected no more values, found '3'"):
        files.read_numbers(save("# 1\n3"), comments=("#",)).expect_end()


def test_no_number_is_cut_in_two_at_the_end_of_a_block(save):
    values = np.random.default_rng(1).integers(10**12, size=200_000)
    numbers = files.read_numbers(save(" ".join(map(str, values))))
    assert (numbers.integers(len(values), "a value") == values).all()
    assert numbers.remaining == 0


def test_lines_and_bulk_numbers_mix_and_keep_their_line_numbers(save):
    path = save("C note\nSIZE: 3\n\n1 2\n3\nEOF\n")
    lines = files.read_lines(path, comments=("c",), separators=":")
    assert lines.take("the size").integer(1, "the size") == 3
    numbers = lines.numbers(until_word=True)
    assert numbers.reals(3, "a weight").tolist() == [1, 2, 3]
    assert numbers.where.endswith("line 5")
    assert lines.take("the end").text == "EOF"
    with pytest.raises(InputError, match="line 6: expected a tour, but the file ends here"):
        lines.take("a tour")
