"""Items as a table, and a packing as one."""

from typing import TYPE_CHECKING, Any

import numpy as np

from domains.bin_packing.instance import Instance, check_item_count, first_bad_size, make_instance
from domains.common.labels import naming_columns, read_answer_table
from domains.common.presenting import make_frame
from domains.common.table_options import open_table, without_gaps
from hyflex import InputError, files
from hyflex.validation import check_number

if TYPE_CHECKING:
    import pandas as pd

_SIZES = ("size", "sizes", "weight", "length", "volume", "width")
_COUNTS = ("quantity", "qty", "count", "demand", "copies", "pieces")


def read_items(
    source: Any,
    capacity: object,
    columns: object = None,
    header: bool | None = None,
    sheet: str | int | None = None,
) -> Instance:
    """Return the instance for a column of sizes, and perhaps one of how many there are of each."""
    table = open_table(source, header, sheet)
    chosen = _find_columns(table) if columns is None else table.choose_columns("columns", columns)
    if len(chosen) > 2:
        raise InputError("the option columns must name the sizes, and perhaps then the quantities")
    capacity = _capacity(table, capacity)
    sizes = table.reals(chosen[0], "an item's size")
    if fault := first_bad_size(sizes, capacity):
        raise table.rows[fault[0]].error(fault[1])
    counts = [row.integer(chosen[1], "a quantity", 0) if chosen[1:] else 1 for row in table.rows]
    check_item_count(table.path, sum(counts))
    names = table.labels(chosen)
    names = names and np.repeat(names, counts).tolist()
    return make_instance(sizes.repeat(counts), capacity, names, naming_columns(table, chosen))


def _find_columns(table: files.Table) -> list[int]:
    def named(names: tuple[str, ...]) -> list[int]:
        return [column for name in names if (column := table.find_column(name)) is not None]

    counts, others = named(_COUNTS), {*table.label_columns(), *named(("capacity", *_COUNTS))}
    unnamed = without_gaps(table, [at for at in range(table.width) if at not in others])
    sizes = named(("size",)) or named(_SIZES) or unnamed
    if not sizes and len(counts) == 1:
        return counts
    if len(sizes) != 1 or len(counts) > 1:
        raise InputError(
            f"{table.path}: which column has the sizes? Head it size, or give the option "
            "columns=SIZES, or columns=SIZES,QUANTITIES, with headings or numbers from 1"
        )
    return sizes + counts


def _capacity(table: files.Table, given: object) -> float:
    if given is None and (column := table.find_column("capacity")) is not None:
        stated = {row.real(column, "the capacity") for row in table.rows if row.fields[column]}
        if len(stated) != 1:
            raise InputError(f"{table.path}: the column capacity must give all bins the same")
        given = stated.pop()
    if given is None:
        raise InputError(f"{table.path}: a table of items needs the option capacity")
    return check_number("the capacity", given, 0, above=True)


def to_frame(instance: Instance, bins: list[np.ndarray]) -> "pd.DataFrame":
    """Return a row for each item, with its bin, its size and that bin's whole load."""
    items, counts = np.concatenate(bins), [len(items) for items in bins]
    return make_frame(
        {
            "bin": np.arange(1, len(bins) + 1).repeat(counts),
            **instance.labels.columns(items),
            "size": instance.given_sizes[items],
            "bin_load": (instance.loads(bins) / instance.scale).repeat(counts),
        }
    )


def from_frame(instance: Instance, frame: object) -> list[list[int]]:
    """Return the packing in the columns bin and item. A bin may have any name."""
    table = read_answer_table(frame)
    column, bins = table.column("bin"), dict[str, list[int]]()
    for row, item in zip(table.rows, instance.labels.indices(table).tolist(), strict=True):
        bins.setdefault(row.word(column, "a bin"), []).append(item)
    return list(bins.values())
