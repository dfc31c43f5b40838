"""Ids and the references to them."""

from collections.abc import Collection

from hyflex.files import Element
from hyflex.validation import suggest


class Ids:
    """The things of one kind, numbered in file order."""

    def __init__(self, noun: str, elements: list[Element]) -> None:
        self.noun = noun
        self.elements = elements
        self.numbers: dict[str, int] = {}
        for number, element in enumerate(elements):
            identifier = element.attribute("Id")
            if self.numbers.setdefault(identifier, number) != number:
                raise element.error(f"a second {noun} has the Id {identifier!r}")
        self.names = [name_of(element) for element in elements]
        # For messages. Names need not be unique, so the Id is given too.
        self.labels = [
            name if name == identifier else f"{name} [{identifier}]"
            for name, identifier in zip(self.names, self.numbers, strict=True)
        ]

    def find(self, element: Element) -> int:
        """Return the number of the thing that an element refers to."""
        reference = element.attribute("Reference")
        if reference not in self.numbers:
            hint = suggest(reference, self.numbers)
            raise element.error(f"there is no {self.noun} with the Id {reference!r}{hint}")
        return self.numbers[reference]

    def find_all(self, parent: Element, path: str) -> list[int]:
        """Return the numbers that the elements at a path refer to."""
        return [self.find(element) for element in listed(parent, path)]


class Groups(Ids):
    """Groups of things, whose members name them at `paths`."""

    def __init__(self, noun: str, elements: list[Element], things: Ids, *paths: str) -> None:
        super().__init__(noun, elements)
        self.members: list[list[int]] = [[] for _ in elements]
        for number, thing in enumerate(things.elements):
            for group in {group for path in paths for group in self.find_all(thing, path)}:
                self.members[group].append(number)

    def members_at(self, parent: Element, path: str) -> list[int]:
        """Return the members of each group that is referred to at a path, repeats included."""
        return [member for group in self.find_all(parent, path) for member in self.members[group]]


def name_of(element: Element) -> str:
    """Return the name of a thing, or else its Id."""
    return " ".join(element.findtext("Name", "").split()) or element.attribute("Id")


def listed(parent: Element, path: str) -> list[Element]:
    """Return the elements at "Item" or "List/Item". The list may hold nothing else."""
    container, _, item = path.rpartition("/")
    if not container:
        return parent.children(item)
    return [child for found in parent.children(container) for child in only(found, (item,))]


def only(element: Element, tags: Collection[str]) -> list[Element]:
    """Return the children. An unknown one is refused, since ignoring it could change a cost."""
    children = element.children()
    for child in children:
        if child.tag not in tags:
            raise child.error(
                f"<{child.tag}> is not allowed in <{element.tag}> (allowed: {', '.join(tags)})"
            )
    return children
