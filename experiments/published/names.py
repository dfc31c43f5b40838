"""The tables that a config can name. Each is imported when a report needs it, as pandas is slow."""

from importlib import import_module
from typing import TYPE_CHECKING

from hyflex.validation import check_choice

if TYPE_CHECKING:
    from experiments.published.table import PublishedTable

# The module of each table, in which it has the same name in capitals.
MODULES = {
    "magic_2014_table_1": "magic_squares",
    "magic_2014_table_3": "magic_squares",
    "magic_2015_table_2": "magic_squares",
    "thesis_table_5_7": "thesis",
    "thesis_table_5_9": "thesis",
    "thesis_table_5_14": "thesis",
    "thesis_table_5_15": "magic_squares",
    "ensembles_exams": "ensembles",
    "ensembles_chesc": "ensembles",
    "msh_qap_tables": "qap",
    "hyflext_medians": "hyflext",
}


def check_table_names(key: str, given: object) -> tuple[str, ...]:
    """Return the tables that a config names, alone or in a list."""
    names = given if isinstance(given, list) else [given]
    return tuple(dict.fromkeys(check_choice(key, name, MODULES) for name in names))


def find_table(name: str) -> "PublishedTable":
    """Return a table by its name."""
    module = MODULES[check_choice("published", name, MODULES)]
    return getattr(import_module(f"experiments.published.{module}"), name.upper())
