import pytest

from hyflex import files
from hyflex.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-2"])
def test_elements_know_their_values_and_lines(save, encoding):
    text = f'\n<?xml version="1.0" encoding="{encoding}"?>\n<a id=" Łódź ">\n<b n="2"> 3 </b></a>'
    root = files.read_xml(save(text.encode(encoding)))
    assert root.attribute("id") == "Łódź"
    child = root.child("b")
    assert (child.integer(), child.real(attribute="n"), child.line) == (3, 2, 4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY e "1">]><a>&e;</a>', "entities and external references"),
        ('<!DOCTYPE a SYSTEM "beside.dtd"><a/>', "entities and external references"),
        ("<a>" * 101, "nested deeper"),
        ("<a>\n<b>", "line 2: .*ends before"),
        ("<a/>", "expected <b> in <a>"),
        ("<a><b/>\n<b/></a>", "line 2: expected only one <b>"),
        ("<a><b>x</b></a>", "expected the value of <b>"),
    ],
)
def test_bad_xml_is_refused_with_the_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        files.read_xml(save(text)).child("b").integer()
