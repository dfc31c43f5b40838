"""Starting the Java virtual machine, and finding a domain's class in it."""

import functools
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from hyflex import InputError

_BASE_CLASS = "AbstractClasses.ProblemDomain"


def parse_classpath(classpath: str | os.PathLike[str] | Sequence[str] | None) -> tuple[str, ...]:
    """Return the full paths of the jars and class folders. The default is $CLASSPATH."""
    given = os.environ.get("CLASSPATH", "") if classpath is None else classpath
    if isinstance(given, str | os.PathLike):
        given = os.fspath(given).split(os.pathsep)
    if not isinstance(given, Sequence) or not any(given):
        raise InputError("the java domain needs your HyFlex jars, as in classpath=chesc.jar")
    entries = (Path(str(part)).expanduser().absolute() for part in given if part)
    return tuple(str(path) for entry in entries for path in _expand(entry))


def _expand(entry: Path) -> list[Path]:
    """As for `java -cp`, FOLDER/* stands for the jars directly in that folder."""
    if entry.name != "*":
        if not entry.exists():
            raise InputError(f"{entry}: no such jar or class folder")
        return [entry]
    jars = sorted(path for path in entry.parent.glob("*") if path.suffix in (".jar", ".JAR"))
    if not jars:
        raise InputError(f"{entry}: no such jar, as {entry.parent} holds none")
    return jars


def find_class(name: str, classpath: tuple[str, ...]) -> Any:
    """Return a subclass of HyFlex's `ProblemDomain`, as it is on disk now."""
    return _load_class(name, classpath, _last_changes(name, classpath))


def _last_changes(name: str, classpath: tuple[str, ...]) -> tuple[int, ...]:
    """Return when each jar, and each class file of the named class's package, was written."""
    package = name.split(".")[:-1]
    paths = [Path(entry) for entry in classpath]
    paths += [file for path in paths for file in path.joinpath(*package).glob("*.class")]
    return tuple(path.stat().st_mtime_ns for path in paths if path.is_file())


@functools.cache
def _load_class(name: str, classpath: tuple[str, ...], last_changes: tuple[int, ...]) -> Any:
    jpype = _start()
    urls = [jpype.JClass("java.io.File")(path).toURI().toURL() for path in classpath]
    # A loader for each classpath, since the jars hold different classes under the same names.
    # A loader asks its parent first, so that must be Java's own, which knows no $CLASSPATH.
    parent = jpype.JClass("java.lang.ClassLoader").getSystemClassLoader().getParent()
    loader = jpype.JClass("java.net.URLClassLoader")(urls, parent)
    try:
        found = loader.loadClass(name)
    except jpype.JException as error:
        raise InputError(f"cannot load {name} from {os.pathsep.join(classpath)}: {error}") from None
    if _BASE_CLASS not in ancestry(found)[1:]:
        raise InputError(f"the Java class {name} does not extend {_BASE_CLASS}")
    return jpype.JClass(found)


def ancestry(java_class: Any) -> list[str]:
    """Return the names of a `java.lang.Class` and its superclasses."""
    parent = java_class.getSuperclass()
    return [str(java_class.getName()), *([] if parent is None else ancestry(parent))]


def _start() -> Any:
    try:
        import jpype
    except ModuleNotFoundError:
        raise InputError("the java domain needs JPype: pip install 'hyflex[java]'") from None
    if not jpype.isJVMStarted():
        try:
            # The signals stay with Python, and one thread collects garbage: a run is one core.
            jpype.startJVM("-Xrs", "-XX:+UseSerialGC", interrupt=False, convertStrings=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(
                f"cannot start Java: install a Java runtime, or set JAVA_HOME ({error})"
            ) from None
        # What a domain prints must not mix with a command's own output.
        system = jpype.JClass("java.lang.System")
        system.setOut(system.err)
    return jpype
