"""Finding a config by its path, or by the name of one that ships with hyflex."""

import os
from pathlib import Path

from hyflex.errors import InputError
from hyflex.validation import suggest

# Not found by import: a user's own configs/ package would hide the shipped one.
_FOLDER = Path(__file__).parents[2] / "configs"


def shipped_configs() -> dict[str, Path]:
    """Return the shipped configs by name."""
    return {path.stem: path for path in sorted(_FOLDER.glob("*.yaml"))}


def find_config(given: str | Path) -> Path:
    """Return the file `given`, or else the shipped NAME, NAME.yaml or configs/NAME.yaml."""
    path = Path(os.path.expanduser(given))
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    shipped = shipped_configs()
    name = path.name.lower().removesuffix(".yaml")
    if name in shipped and path.parent in (Path(), Path("configs")):
        return shipped[name]
    if os.path.isdir(path):
        raise InputError(f"{given}: expected a config file, but this is a folder")
    raise InputError(f"{given}: no such file or shipped config{suggest(name, shipped)}")
