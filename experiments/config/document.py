"""YAML as plain values that can be traced back to their lines."""

import math
import re
from collections.abc import Collection, Iterator
from typing import Any

import yaml

from hyflex.errors import InputError
from hyflex.files import limits

Location = tuple[str | int, ...]

MAX_DEPTH = 40
_WORDS = {
    **dict.fromkeys(("", "~", "null"), None),
    **dict.fromkeys(("true", "yes", "on"), True),
    **dict.fromkeys(("false", "no", "off"), False),
    **dict.fromkeys((".inf", "+.inf"), math.inf),
    "-.inf": -math.inf,
    ".nan": math.nan,
}
# YAML 1.2's numbers. PyYAML follows 1.1, where 4e-5 is text, 010 is eight and 1:30 is ninety.
_INTEGER = re.compile(r"[-+]?[0-9]{1,100}(_[0-9]{3})*")
_REAL = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_UNTAGGED = "?"
_CORE = "tag:yaml.org,2002:"
_SCALAR_TAGS = {"int": int, "float": float, "bool": bool, "null": type(None), "str": str}
_TAGS = {
    yaml.ScalarNode: {_UNTAGGED, *(_CORE + kind for kind in _SCALAR_TAGS)},
    yaml.SequenceNode: {_CORE + "seq"},
    yaml.MappingNode: {_CORE + "map"},
}


class _Loader(yaml.BaseLoader):
    """Tells a value without a tag from one that is tagged as text."""

    def resolve(self, kind: type, value: str, implicit: object) -> str:
        return _UNTAGGED if kind is yaml.ScalarNode else super().resolve(kind, value, implicit)


def parse_scalar(text: str) -> Any:
    """Return the number, truth value or None that unquoted `text` spells, or else the text."""
    if len(text) < 200 and _INTEGER.fullmatch(text):
        return int(text)
    return float(text) if _REAL.fullmatch(text) else _WORDS.get(text.lower(), text)


class Document:
    """A parsed YAML text.

    Parameters
    ----------
    source
        What messages call the text, such as its file.
    text_keys
        Keys whose values stay as they were typed, so that an instance called 007 keeps its name.
    """

    def __init__(self, source: object, text: str, text_keys: Collection[str] = ()) -> None:
        self.source = source
        self.text = text
        self._text_keys = text_keys
        self._sizes: dict[yaml.Node, tuple[int, int]] = {}
        self._entries: dict[yaml.Node, dict[str, tuple[yaml.Node, yaml.Node]]] = {}
        self._values: dict[tuple[yaml.Node, bool], Any] = {}
        self._root = self._compose()
        self._measure(self._root, 0)
        self.value = self._convert(self._root, False)

    def error(self, location: Location, message: str) -> InputError:
        """Return an error that points at the key or item at `location`, or the nearest there is."""
        return self._error_at(self._find(location)[0], message)

    def blame(self, location: Location, message: str) -> InputError:
        """Like `error`, but point at the part within `location` that `message` speaks of."""
        start, content = self._find(location)
        named = [
            (found.start(), node)
            for node in set(self._scalars(content))
            if (found := re.search(rf"'{re.escape(node.value)}'", message))
            or (found := re.search(rf"\b{re.escape(node.value)} must ", message))
        ]
        first = min(named, key=lambda pair: (pair[0], pair[1].start_mark.index), default=(0, start))
        return self._error_at(first[1], message)

    def _compose(self) -> yaml.Node:
        # A config that is pasted from a web page has no-break spaces for spaces.
        lines = self.text.replace("\N{NO-BREAK SPACE}", " ").split("\n")
        text = "\n".join(map(_without_inner_tabs, lines))
        try:
            root = yaml.compose(text, _Loader)
        except yaml.MarkedYAMLError as error:
            raise self._syntax_error(error) from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise InputError(f"{self.source}, line {line}: {error.reason}") from None
        except (ValueError, OverflowError) as error:  # PyYAML's answer to some escape codes.
            raise InputError(f"{self.source}: not valid YAML ({error})") from None
        except RecursionError:
            raise InputError(f"{self.source}: nested deeper than {MAX_DEPTH} levels") from None
        if root is None:
            raise InputError(f"{self.source}: the file is empty")
        return root

    def _syntax_error(self, error: yaml.MarkedYAMLError) -> InputError:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        if "'\\t'" in str(error.problem):
            return InputError(f"{self.source}, line {line}: indent YAML with spaces, not tabs")
        context = f"{error.context}, " if error.context else ""
        if error.context_mark and error.context_mark.line + 1 != line:
            context = f"{error.context} from line {error.context_mark.line + 1}, "
        return InputError(f"{self.source}, line {line}: not valid YAML ({context}{error.problem})")

    def _measure(self, node: yaml.Node, depth: int) -> tuple[int, int]:
        """Return the length and depth that `node` would have with its aliases written out."""
        if node.tag not in _TAGS[type(node)]:
            raise self._error_at(node, f"tags such as {node.tag!r} are not allowed")
        if isinstance(node, yaml.ScalarNode):
            return len(node.value) + 1, 0
        if node not in self._sizes and depth <= MAX_DEPTH:
            parts = [(1, 0), *(self._measure(child, depth + 1) for child in _children(node))]
            self._sizes[node] = sum(part[0] for part in parts), max(part[1] for part in parts) + 1
        length, height = self._sizes.get(node, (0, 0))
        if depth + height > MAX_DEPTH:
            raise self._error_at(node, f"nested deeper than {MAX_DEPTH} levels, or within itself")
        if length > limits.CONFIG_BYTES:
            limit = limits.describe_bytes(limits.CONFIG_BYTES)
            raise self._error_at(node, f"aliases expand this past the limit of {limit}")
        return length, height

    def _convert(self, node: yaml.Node, as_text: bool) -> Any:
        if isinstance(node, yaml.ScalarNode):
            if node.tag != _UNTAGGED:
                return self._as_tagged(node, as_text)
            is_text = node.style or (as_text and node.value)
            return node.value if is_text else parse_scalar(node.value)
        if (node, as_text) not in self._values:
            self._values[node, as_text] = (
                [self._convert(item, as_text) for item in node.value]
                if isinstance(node, yaml.SequenceNode)
                else {
                    key: self._convert(value, key.lower() in self._text_keys)
                    for key, (_, value) in self._entries_of(node).items()
                }
            )
        return self._values[node, as_text]

    def _as_tagged(self, node: yaml.ScalarNode, as_text: bool) -> Any:
        name = node.tag.removeprefix(_CORE)
        if name == "str" or as_text:
            return node.value
        value = parse_scalar(node.value)
        value = float(value) if name == "float" and type(value) is int else value
        if type(value) is not _SCALAR_TAGS[name]:
            raise self._error_at(node, f"{node.value!r} does not fit its tag !!{name}")
        return value

    def _entries_of(self, node: yaml.Node) -> dict[str, tuple[yaml.Node, yaml.Node]]:
        """Return a mapping's key and value nodes by key, with those merged in by "<<"."""
        if node in self._entries:
            return self._entries[node]
        if not isinstance(node, yaml.MappingNode):
            raise self._error_at(node, "<< merges keys and values, and this is something else")
        entries: dict[str, tuple[yaml.Node, yaml.Node]] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise self._error_at(key, "a key must be a word")
            if key.value in entries:
                first = entries[key.value][0].start_mark.line + 1
                raise self._error_at(key, f"duplicate key {key.value!r}, first on line {first}")
            entries[key.value] = key, value
        if "<<" in entries:
            merged = entries.pop("<<")[1]
            for other in merged.value if isinstance(merged, yaml.SequenceNode) else [merged]:
                entries = self._entries_of(other) | entries
        self._entries[node] = entries
        return entries

    def _find(self, location: Location) -> tuple[yaml.Node, yaml.Node]:
        """Return the node where the entry at `location` starts, and the node of its content."""
        start = content = self._root
        for step in location:
            if isinstance(content, yaml.MappingNode):
                entries = self._entries_of(content)
                in_any_case = {key.lower(): pair for key, pair in entries.items()} | entries
                start, content = in_any_case.get(str(step), (start, content))
            elif isinstance(content, yaml.SequenceNode) and isinstance(step, int):
                start = content = content.value[step]
        return start, content

    def _scalars(self, node: yaml.Node) -> Iterator[yaml.Node]:
        if isinstance(node, yaml.ScalarNode):
            yield node
        else:
            for child in _children(node):
                yield from self._scalars(child)

    def _error_at(self, node: yaml.Node, message: str) -> InputError:
        return InputError(f"{self.source}, line {node.start_mark.line + 1}: {message}")


def _children(node: yaml.Node) -> list[yaml.Node]:
    if isinstance(node, yaml.MappingNode):
        return [part for pair in node.value for part in pair]
    return node.value


def _without_inner_tabs(line: str) -> str:
    """PyYAML trips on every tab, but only in indentation is a tab's width in doubt."""
    content = line.lstrip(" \t")
    if not content or content.startswith("#"):
        return line.replace("\t", " ")
    return line.removesuffix(content) + content.replace("\t", " ")
