"""The published figures that ship with hyflex. docs/published.md credits each file."""

from importlib import resources

import pandas as pd

from experiments.catalogue.java import numbered

KEYS = ["domain", "instance", "algorithm"]


def read_table(name: str) -> pd.DataFrame:
    """Return a file of figures as it is."""
    source = resources.files("experiments.published") / "data" / f"{name}.csv"
    with source.open(encoding="utf-8") as stream:
        # Python reads a median to its last bit, which pandas may miss.
        return pd.read_csv(stream, dtype={"instance": str}, converters={"median": float})


def read_figures(name: str, average: str = "") -> pd.DataFrame:
    """Return figures by domain, instance and algorithm. Instances have the catalogue's names.

    The column that is named as the `average` gets that name, and a `std` is the `deviation`.
    """
    table = read_table(name)
    if "hyflex_id" in table:
        known = {domain: numbered(domain) for domain in set(table["domain"])}
        table["instance"] = [
            known[domain][number].name if number in known[domain] else instance
            for domain, number, instance in table[["domain", "hyflex_id", "instance"]].to_numpy()
        ]
    return table.rename(columns={average: "average", "std": "deviation"}).set_index(KEYS)
