"""Finding an instance in an archive, and reading it."""

from collections.abc import Iterable
from xml.etree import ElementTree

from domains.school_timetabling.instance import Instance
from domains.school_timetabling.xhstt.constraints import read_constraint
from domains.school_timetabling.xhstt.entities import Entities
from domains.school_timetabling.xhstt.references import Ids, only
from hyflex import InputError, files
from hyflex.files import Element

ARCHIVE = "HighSchoolTimetableArchive"
_MOST_NAMES = 30


def read_instance(path: files.FilePath, chosen: str | None = None) -> Instance:
    """Read the archive's only instance, or the one whose Id is `chosen`."""
    root = files.read_xml(path)
    check_root(root)
    ids = Ids("instance", root.children("Instances/Instance"))
    if not ids.elements:
        raise InputError(f"{path}: the archive holds no instance")
    identifier = choose(path, "instance", list(ids.numbers), chosen)
    return parse_instance(ids.elements[ids.numbers[identifier]])


def check_root(root: Element) -> None:
    """Refuse XML of another kind."""
    if root.tag != ARCHIVE:
        raise root.error(f"expected an XHSTT archive, <{ARCHIVE}>, found <{root.tag}>")


def choose(path: files.FilePath, option: str, choices: list[str], chosen: str | None) -> str:
    """Return the value of an option, which may be left out if there is only one choice."""
    if chosen is None and len(choices) == 1:
        return choices[0]
    if chosen is None:
        raise InputError(f"{path}: choose one of {_quoted(choices)} with the option {option}")
    if chosen not in choices:
        raise InputError(f"{path}: {option} must be one of {_quoted(choices)}, not {chosen!r}")
    return chosen


def parse_instance(element: Element) -> Instance:
    """Return the instance that an Instance element describes."""
    only(element, ("MetaData", "Times", "Resources", "Events", "Constraints"))
    entities = Entities(element)
    constraints = tuple(
        constraint
        for child in element.children("Constraints/*")
        for constraint in read_constraint(child, entities)
    )
    identifier = element.attribute("Id")
    return Instance(
        identifier,
        element.findtext("MetaData/Name", "").strip() or identifier,
        entities.times,
        entities.days,
        entities.resource_types,
        entities.resources,
        entities.events,
        constraints,
        ElementTree.tostring(element, encoding="unicode").strip(),
    )


def _quoted(choices: Iterable[str]) -> str:
    quoted = [repr(choice) for choice in choices]
    return ", ".join(quoted[:_MOST_NAMES] + ["..."] * (len(quoted) > _MOST_NAMES))
