"""`hyflex data list`, `fetch` and `verify`. Each prints its result and returns the exit status.

`names` are domains and instances; none means the whole catalogue.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from experiments.catalogue import entries
from experiments.catalogue.entries import Entry
from experiments.catalogue.resolve import Folder, data_folder, fetch_command
from hyflex.errors import InputError

PUBLIC_URL = "https://raw.githubusercontent.com"


def list_data(names: Sequence[str] = (), data_dir: Folder = None) -> int:
    """Print each instance with its HyFlex id, best known value and that value's source."""
    folder = data_folder(data_dir)
    rows = [("domain", "name", "on disk", "HyFlex id", "CHeSC", "best known", "source")]
    for entry in entries.select(names):
        if entry.name:
            place = (entry.domain, entry.name, _availability(entry, folder))
            rows.append((*place, entry.hyflex_id, entry.chesc_slot, *_describe_best(entry)))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    print(f"Data folder: {folder}")
    return 0


def fetch_data(
    names: Sequence[str] = (), data_dir: Folder = None, base_url: str | None = None
) -> int:
    """Download the files that are missing or changed, from `base_url` or $HYFLEX_DATA_URL."""
    from hyflex.files import check_writable

    base_url = base_url or os.environ.get("HYFLEX_DATA_URL") or PUBLIC_URL
    if not base_url.lower().startswith(("http://", "https://")):
        raise InputError(f"the base address must start with https:// or http://, not {base_url!r}")
    folder = data_folder(data_dir)
    chosen = entries.select(names)
    wanted = [entry for entry in chosen if _state(entry, folder) != "intact"]
    for entry in wanted:
        check_writable(folder / entry.file)
    fetched = _download_all(wanted, folder, base_url) if wanted else 0
    failed = f", {len(wanted) - fetched} not fetched" if fetched < len(wanted) else ""
    print(f"{folder}: {fetched} fetched, {len(chosen) - len(wanted)} already there{failed}")
    return 1 if failed else 0


def verify_data(names: Sequence[str] = (), data_dir: Folder = None) -> int:
    """Check the files on disk against their checksums. A missing one fails only if asked for."""
    folder = data_folder(data_dir)
    states = {entry: _state(entry, folder) for entry in entries.select(names)}
    faults = ("changed", "missing") if names else ("changed",)
    faulty = [entry for entry, state in states.items() if state in faults]
    for entry in faulty:
        print(f"{states[entry]}: {folder / entry.file}")
    found = list(states.values())
    counts = (f"{found.count(state)} {state}" for state in ("intact", "changed", "missing"))
    print(f"{folder}: {', '.join(counts)}")
    if faulty:
        remedy = list(dict.fromkeys(names or (entry.name or entry.domain for entry in faulty)))
        print(f"Get the originals with: {fetch_command(remedy, data_dir)}")
    return 1 if faulty else 0


def _availability(entry: Entry, folder: Path) -> str:
    from domains import REGISTRY

    if all(file.on_disk(folder) for file in entries.files_of(entry)):
        return "yes"
    if entry.domain not in REGISTRY.built_in:  # Its files are for a model of the user's own.
        return "no"
    domain: Any = REGISTRY.find(entry.domain)
    return "built in" if domain.generates(entry.name) else "no"


def _describe_best(entry: Entry) -> tuple[str, str]:
    known = entries.best_known(entry.domain, entry.name)
    if known is None:
        return "", ""
    if entry.tsplib_optimum and entry.best_known:
        exact = f"{float(entry.best_known):.2f}, {entry.best_known_source}"
        return known.text, f"{known.source}. With distance=exact: {exact}"
    return (known.text if known.cost is None else f"{known.cost:.10g}"), known.source


def _state(entry: Entry, folder: Path) -> str:
    from hyflex.files import read_bytes

    path = entry.on_disk(folder)
    if path is None:
        return "missing"
    try:
        return "intact" if entry.matches(read_bytes(path)) else "changed"
    except InputError:
        return "changed"


def _download_all(wanted: list[Entry], folder: Path, base_url: str) -> int:
    """Download under a progress bar, report each failure, and return how many arrived."""
    from rich.console import Console
    from rich.progress import BarColumn, DownloadColumn, Progress, TextColumn

    from experiments.catalogue.download import DownloadError, UnreachableError, download

    console = Console(stderr=True)
    columns = BarColumn(), DownloadColumn(), TextColumn("{task.description}", markup=False)
    fetched = done = 0
    with Progress(*columns, console=console, transient=True) as progress:
        task = progress.add_task("", total=sum(entry.size for entry in wanted))
        for entry in wanted:
            progress.update(task, description=entry.file, completed=done)
            try:
                download(entry, folder, base_url, lambda size: progress.advance(task, size))
                fetched += 1
            except DownloadError as error:
                print(f"{entry.file}: {error}", file=sys.stderr)
                if isinstance(error, UnreachableError):
                    break
            done += entry.size
    return fetched
