"""From the instance that a user names to what the domain loads."""

import functools
import os
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

from hyflex.catalogue import entries
from hyflex.errors import InputError

Folder = str | os.PathLike[str] | None


def data_folder(data_dir: Folder = None) -> Path:
    """Return `data_dir`, else $HYFLEX_DATA, else the folder in the user's cache."""
    if given := data_dir or os.environ.get("HYFLEX_DATA"):
        return Path(os.path.expanduser(given)).absolute()
    import platformdirs

    return platformdirs.user_cache_path("hyflex", appauthor=False) / "data"


def locate(domain: Any, text: str, base_dir: Folder = None, data_dir: Folder = None) -> str:
    """Return what to hand to the domain's `load`: a file's absolute path, or else `text`.

    A file under `base_dir` comes first, then a name that the domain generates, then a file in the
    data folder. A domain without benchmark files gets any other text as it is.
    """
    family = family_of(domain)
    if family == "magic_square":
        return text
    path = Path(base_dir or "", os.path.expanduser(text)).absolute()
    if os.path.isfile(path):
        return str(path)
    if family not in entries.domain_names():
        is_folder = text.strip() and os.path.isdir(path)
        return str(path) if is_folder else text
    text = text.strip()
    if text.lower().startswith("random:"):
        return text.lower()
    entry = entries.find_entry(family, text)
    for name in (entry.name,) if entry else (text, text.lower()):
        if domain.generates(name):
            return name
    if entry:
        return str(_benchmark_file(entry, data_dir))
    if own := _own_file(data_folder(data_dir) / family, text):
        return str(own)
    raise InputError(_explain_unknown(family, text, path))


def finding_benchmarks(load: Callable[..., Any]) -> Callable[..., Any]:
    """Return a domain's `load` that also takes a benchmark's name."""

    @functools.wraps(load)
    def load_by_name(domain: type, /, *arguments: Any, **options: Any) -> Any:
        # After a positional argument, `instance` is an option, as it is for school timetables.
        if not arguments and "instance" not in options:
            return load(domain, **options)
        instance, *more = arguments or [options.pop("instance")]
        if isinstance(instance, str) and not os.path.exists(instance):
            # Any other text goes to the domain, whose own reader has the better message.
            is_name = instance.isalnum() or entries.find_entry(None, instance)
            instance = locate(domain, instance) if is_name else instance
        return load(domain, instance, *more, **options)

    return load_by_name


def fetch_command(names: list[str], data_dir: Folder) -> str:
    """Return the command that downloads `names` into the folder in use."""
    option = ["--data-dir", str(data_folder(data_dir))] if data_dir else []
    return shlex.join(["hyflex", "data", "fetch", *names, *option])


def family_of(domain: type) -> str:
    """Return the built-in domain that a class is or extends, whose instances it can use."""
    packages = (cls.__module__.split(".") for cls in domain.__mro__)
    return next((parts[1] for parts in packages if parts[0] == "domains" and parts[1:]), "")


def _benchmark_file(instance: entries.Entry, data_dir: Folder) -> Path:
    folder = data_folder(data_dir)
    for entry in entries.files_of(instance):
        if entry.on_disk(folder) is None:
            raise InputError(
                f"the {instance.domain} instance {instance.name} needs {folder / entry.file}, "
                f"which is not there; get it with: {fetch_command([instance.name], data_dir)}"
            )
    return instance.on_disk(folder) or folder / instance.file


def _own_file(folder: Path, name: str) -> Path | None:
    """Return a file that the user put beside the benchmarks, named with or without its ending."""
    endings = {Path(entry.file).suffix for entry in entries.instances(folder.name)} | {""}
    wanted = {f"{name.lower()}{ending}{packed}" for ending in endings for packed in ("", ".gz")}
    paths = sorted(folder.iterdir()) if os.path.isdir(folder) else []
    return next((path for path in paths if path.name.lower() in wanted and path.is_file()), None)


def _explain_unknown(domain: str, text: str, path: Path) -> str:
    if not text:
        return f"{domain} needs an instance: a file, a benchmark name or random:SIZE[:SEED]"
    if os.path.isdir(path):
        return f"{path}: expected a file, but this is a folder"
    if Path(text).name != text:
        return f"{path}: no such file"
    if other := entries.find_entry(None, text):
        return f"{other.name} is an instance of {other.domain}, not of {domain}"
    hint = entries.nearest(text, (entry.name for entry in entries.instances(domain)))
    return (
        f"unknown {domain} instance {text!r}{hint} (expected a file in {path.parent}, "
        f"a name from `hyflex data list {domain}`, or random:SIZE[:SEED])"
    )
