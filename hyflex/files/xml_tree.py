"""XML with line numbers, and without entities or external references."""

from math import inf
from typing import cast
from xml.etree import ElementTree
from xml.parsers import expat

from hyflex.errors import InputError
from hyflex.files import limits
from hyflex.files.text import FilePath, read_text
from hyflex.files.values import fits, number_error, to_number


class Element(ElementTree.Element):
    """An ElementTree element that knows its `path` and `line`."""

    __slots__ = ("line", "path")
    path: FilePath
    line: int

    @property
    def where(self) -> str:
        """The file and the line, as messages give them."""
        return f"{self.path}, line {self.line}"

    @property
    def content(self) -> str:
        """The element's own text, trimmed."""
        return (self.text or "").strip()

    def error(self, message: str) -> InputError:
        """Return an error that points at this element, for the caller to raise."""
        return InputError(f"{self.where}: {message}")

    def children(self, pattern: str = "*") -> list["Element"]:
        """Return the elements that match a tag or a path, such as "Times/Time"."""
        return cast(list[Element], self.findall(pattern))

    def optional(self, tag: str) -> "Element | None":
        """Return the child `tag` or None. A second one is refused, not ignored."""
        found = self.children(tag)
        if len(found) > 1:
            raise found[1].error(f"expected only one <{tag}> in <{self.tag}>")
        return found[0] if found else None

    def child(self, tag: str) -> "Element":
        """Return the one child `tag`, which must be there."""
        found = self.optional(tag)
        if found is None:
            raise self.error(f"expected <{tag}> in <{self.tag}>")
        return found

    def attribute(self, name: str) -> str:
        """Return an attribute that must be there, trimmed."""
        if name not in self.attrib:
            raise self.error(f"expected the attribute {name} on <{self.tag}>")
        return self.attrib[name].strip()

    def integer(self, low: float = -inf, high: float = inf, *, attribute: str = "") -> int:
        """Return the text, or else the given attribute, as a whole number in [low, high]."""
        return int(self._parse(attribute, low, high, True))

    def real(self, low: float = -inf, high: float = inf, *, attribute: str = "") -> float:
        """Return the text, or else the given attribute, as a finite number in [low, high]."""
        return self._parse(attribute, low, high, False)

    def _parse(self, attribute: str, low: float, high: float, whole: bool) -> float:
        text = self.attribute(attribute) if attribute else self.content
        if not fits(number := to_number(text), low, high, whole):
            what = f"the {attribute or 'value'} of <{self.tag}>"
            raise number_error(self.where, text, what, low, high, whole)
        return number


def read_xml(path: FilePath) -> Element:
    """Return the root of an XML file. Tags keep their prefixes; namespaces are not resolved."""
    return _Parser(path).parse(read_text(path, limits.XML_BYTES))


class _Parser:
    """Builds the tree from expat's events. Expat itself never opens a file or an address."""

    def __init__(self, path: FilePath) -> None:
        self.path = path
        self.depth = 0
        self.count = 0
        self.skipped_lines = 0
        self.builder = ElementTree.TreeBuilder(element_factory=Element)
        self.expat = expat.ParserCreate()
        self.expat.buffer_text = True
        self.expat.StartElementHandler = self.start
        self.expat.EndElementHandler = self.end
        self.expat.CharacterDataHandler = self.builder.data
        self.expat.StartDoctypeDeclHandler = self.check_doctype

    def parse(self, text: str) -> Element:
        # XML allows nothing before its declaration, but pasted files often start with a blank.
        body = text.lstrip()
        self.skipped_lines = text.count("\n", 0, len(text) - len(body))
        try:
            self.expat.Parse(body, True)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            if self.depth and reason == expat.errors.XML_ERROR_NO_ELEMENTS:
                reason = "the file ends before its elements are closed"
            raise self.error(f"expected well-formed XML ({reason})") from None
        return cast(Element, self.builder.close())

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        self.count += 1
        if self.depth > limits.XML_DEPTH:
            raise self.error(f"elements are nested deeper than the limit of {limits.XML_DEPTH}")
        if self.count > limits.XML_ELEMENTS:
            raise self.error(f"more elements than the limit of {limits.XML_ELEMENTS:,}")
        element = cast(Element, self.builder.start(tag, attributes))
        element.path = self.path
        element.line = self.expat.CurrentLineNumber + self.skipped_lines

    def end(self, tag: str) -> None:
        self.depth -= 1
        self.builder.end(tag)

    def check_doctype(
        self, name: str, system_id: str | None, public_id: str | None, has_declarations: int
    ) -> None:
        if system_id or public_id or has_declarations:
            raise self.error("entities and external references are not allowed; remove the DOCTYPE")

    def error(self, message: str) -> InputError:
        line = self.expat.CurrentLineNumber + self.skipped_lines
        return InputError(f"{self.path}, line {line}: {message}")
