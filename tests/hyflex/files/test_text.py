import codecs
import gzip

import pytest

from hyflex import files
from hyflex.errors import InputError

TEXT = "café 1\n\n2\t3\n"
SAVED = {
    **{name: TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32")},
    **{name: TEXT.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "marked big-endian": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "cr": TEXT.replace("\n", "\r").encode(),
    "dos end": TEXT.encode() + b"\x1a",
    "gzip": gzip.compress(TEXT.encode("utf-16")),
}


@pytest.mark.parametrize("form", SAVED)
@pytest.mark.filterwarnings("error")
def test_text_is_the_same_however_it_was_saved(save, form):
    assert files.read_text(save(SAVED[form])) == TEXT


def test_a_code_page_is_read_with_a_warning(save):
    with pytest.warns(files.CodePageWarning, match="line 1"):
        assert files.read_text(save(TEXT.encode("cp1252"))) == TEXT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"PK\x03\x04...", "workbook"),
        (b"one\ntwo\x00\x01", "line 2: expected text"),
        (gzip.compress(b"1 2 3")[:-4], "damaged or cut short"),
        ("12".encode("utf-16")[:-1], "damaged or cut short"),
        (b"1" * 2001, "larger than the limit"),
        (gzip.compress(b"1" * 2001), "larger than the limit"),
    ],
    ids=["zip", "binary", "cut gzip", "cut utf-16", "large", "large when unpacked"],
)
def test_what_is_not_text_is_refused_by_name(save, content, message):
    with pytest.raises(InputError, match=message):
        files.read_text(save(content), limit=2000)


@pytest.mark.parametrize(
    ("name", "message"), [("none", "no such file"), (".", "a folder"), ("a\0", "cannot be read")]
)
def test_a_path_that_is_no_file_says_so(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        files.read_text(tmp_path / name)


def test_the_suffix_looks_past_compression():
    assert files.suffix("my.folder/A.CSV.GZ") == ".csv"


def test_absurd_sizes_are_refused():
    assert files.check_size("a.tsp", "cities", 5, limit=5) == 5
    with pytest.raises(InputError, match="6 cities are more than the limit of 5"):
        files.check_size("a.tsp", "cities", 6, limit=5)
    with pytest.raises(InputError, match="the matrix would need"):
        files.check_memory("a.tsp", "the matrix", 1e18)
