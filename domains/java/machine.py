"""Starting the Java virtual machine, and finding a domain's class in it."""

import functools
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from domains.java.flags import flags_for, version_of
from hyflex import InputError

_BASE_CLASS = "AbstractClasses.ProblemDomain"
# The user's flags of the one virtual machine that a process can have.
_options_in_use: list[str] = []


def parse_classpath(classpath: str | os.PathLike[str] | Sequence[str] | None) -> tuple[str, ...]:
    """Return the full paths of the jars and class folders. The default is $CLASSPATH."""
    given = os.environ.get("CLASSPATH", "") if classpath is None else classpath
    if isinstance(given, str | os.PathLike):
        given = os.fspath(given).split(os.pathsep)
    if not isinstance(given, Sequence) or not any(given):
        raise InputError("the java domain needs your HyFlex jars, as in classpath=chesc.jar")
    entries = (
        Path(os.path.expandvars(str(part))).expanduser().absolute() for part in given if part
    )
    return tuple(str(path) for entry in entries for path in _expand(entry))


def _expand(entry: Path) -> list[Path]:
    """As for `java -cp`, FOLDER/* stands for the jars directly in that folder."""
    unset = [part for part in entry.parts if re.fullmatch(r"\$\w+", part)]
    if unset and not (entry.parent if entry.name == "*" else entry).exists():
        raise InputError(
            f"the classpath needs {unset[0]}: set it to the folder of your HyFlex jars"
        )
    if entry.name != "*":
        if not entry.exists():
            raise InputError(f"{entry}: no such jar or class folder")
        return [entry]
    jars = sorted(path for path in entry.parent.glob("*") if path.suffix in (".jar", ".JAR"))
    if not jars:
        raise InputError(f"{entry}: no such jar, as {entry.parent} holds none")
    return jars


def find_class(name: str, classpath: tuple[str, ...], options: tuple[str, ...] = ()) -> Any:
    """Return a subclass of HyFlex's `ProblemDomain`, as it is on disk now."""
    _start(options)
    return _load_class(name, classpath, _last_changes(name, classpath))


def _last_changes(name: str, classpath: tuple[str, ...]) -> tuple[int, ...]:
    """Return when each jar, and each class file of the named class's package, was written."""
    package = name.split(".")[:-1]
    paths = [Path(entry) for entry in classpath]
    paths += [file for path in paths for file in path.joinpath(*package).glob("*.class")]
    return tuple(path.stat().st_mtime_ns for path in paths if path.is_file())


@functools.cache
def _load_class(name: str, classpath: tuple[str, ...], last_changes: tuple[int, ...]) -> Any:
    import jpype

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


def _start(options: tuple[str, ...]) -> None:
    try:
        import jpype
    except ModuleNotFoundError:
        raise InputError("the java domain needs JPype: pip install 'hyflex[java]'") from None
    if not jpype.isJVMStarted():
        try:
            flags = flags_for(version_of(jpype.getDefaultJVMPath()), options)
            jpype.startJVM(*flags, interrupt=False, convertStrings=False)
        except (OSError, ValueError, RuntimeError) as error:
            advice = "install a Java runtime, or set JAVA_HOME"
            advice = f"check jvm_options {' '.join(options)}, {advice}" if options else advice
            raise InputError(f"cannot start Java: {advice} ({error})") from None
        _options_in_use[:] = options
        # What a domain prints must not mix with a command's own output.
        system = jpype.JClass("java.lang.System")
        system.setOut(system.err)
    elif list(options) != _options_in_use:
        raise InputError(
            f"jvm_options {list(options)} cannot apply: a process starts Java only once, and this "
            f"one did so with {_options_in_use}. Give all Java domains the same"
        )
