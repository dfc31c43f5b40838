"""Finding a class by its name or by a reference to it."""

import functools
import importlib
import inspect
import os
from collections.abc import Mapping
from pathlib import Path
from types import ModuleType

from hyflex.errors import InputError
from hyflex.registry.user_files import explain_failure, load_file
from hyflex.validation import check_choice, suggest


class Registry:
    """The classes of one kind. Nothing is imported until it is asked for.

    Parameters
    ----------
    kind
        What messages call one, such as "domain".
    built_in
        A "module:Class" reference for each name.
    entry_point_group
        Where installed packages add names. They cannot replace a built-in one.
    base_class
        What every class must derive from: a class, or a reference to import when needed.
    """

    def __init__(
        self,
        kind: str,
        built_in: Mapping[str, str],
        entry_point_group: str,
        base_class: type | str | None = None,
    ) -> None:
        self.kind = kind
        self.built_in = dict(built_in)
        self.entry_point_group = entry_point_group
        self.base_class = base_class

    def names(self) -> list[str]:
        """Return the built-in names in their order, then those of installed packages."""
        return [*self.built_in, *self._installed]

    def canonical(self, name: str | type) -> str:
        """Return a name as `names` spells it. A reference to a class is returned as it is.

        A class gives its built-in name if it has one, and else its own.
        """
        if isinstance(name, type):
            namesakes = (key for key, at in self.built_in.items() if at.endswith(name.__name__))
            return next((key for key in namesakes if self.find(key) is name), name.__name__)
        if not isinstance(name, str):
            return check_choice(self.kind, name, self.names())
        name = name.strip()
        if ":" in name:
            return name
        if name.lower().endswith(".py"):
            raise InputError(f"name the {self.kind}'s class too, as in {name}:ClassName")
        # Looking for installed packages is slow, so the built-in names go first.
        if (plain := name.lower().replace("-", "_")) in self.built_in:
            return plain
        return check_choice(self.kind, name, self.names())

    def find(self, name: str | type, base_dir: str | os.PathLike[str] | None = None) -> type:
        """Return the class for a name, "path/to/file.py:Class" or "package.module:Class".

        A relative path starts at `base_dir`, by default the working folder.
        A class is only checked.
        """
        if isinstance(name, type):
            found, name = name, name.__name__
        else:
            name = self.canonical(name)
            reference = name if ":" in name else self.built_in.get(name) or self._installed[name]
            found = _resolve(reference, Path(base_dir or ""))
        base = self.base_class
        if isinstance(base, str):
            base = _resolve(base, Path())
        if base is not None and not issubclass(found, base):
            raise InputError(f"{name} is not a {self.kind}: derive it from hyflex.{base.__name__}")
        return found

    def exported(self, class_name: str) -> type:
        """Return the built-in class of this name, for a package's lazy `__getattr__`."""
        for name, reference in self.built_in.items():
            if reference.endswith(f":{class_name}"):
                return self.find(name)
        raise AttributeError(f"no built-in {self.kind} has a class named {class_name!r}")

    @functools.cached_property
    def _installed(self) -> dict[str, str]:
        from importlib.metadata import entry_points

        points = sorted(entry_points(group=self.entry_point_group), key=lambda point: point.name)
        return {
            point.name: f"{point.module}:{point.attr or ''}"
            for point in points
            if point.name.lower() not in self.built_in
        }


def _resolve(reference: str, base_dir: Path) -> type:
    # The last colon, because a Windows path has one of its own.
    source, _, class_name = (part.strip() for part in reference.rpartition(":"))
    if source.lower().endswith(".py"):
        module = load_file(base_dir / os.path.expanduser(source))
    else:
        module = _import(source, reference)
    found: object = module
    for part in class_name.split("."):
        found = getattr(found, part, None)
    if not inspect.isclass(found):
        classes = [
            name
            for name, value in vars(module).items()
            if inspect.isclass(value) and value.__module__.startswith(module.__name__)
        ]
        raise InputError(
            f"{source} has no class {class_name!r}{suggest(class_name, classes)} "
            f"(it has: {', '.join(classes) or 'none'})"
        )
    return found


def _import(name: str, reference: str) -> ModuleType:
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"expected path/to/file.py:Class or package.module:Class, not {reference}")
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit) as error:
        if isinstance(error, ModuleNotFoundError) and f"{name}.".startswith(f"{error.name}."):
            raise InputError(
                f"{reference}: no module {name!r} is installed; for a file, write file.py:Class"
            ) from None
        raise InputError(explain_failure(error, name)) from error
