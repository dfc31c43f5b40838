"""The bin packing domain: it joins the instance, the solution and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

import hyflex
from domains.bin_packing import tables
from domains.bin_packing.drawing import draw_bins
from domains.bin_packing.heuristics import classic, slack, subsets
from domains.bin_packing.instance import Instance, make_instance, random_problem
from domains.bin_packing.instance_files import is_packing_file, read_problem
from domains.bin_packing.solution import Packing
from domains.bin_packing.workspace import Workspace
from domains.common import numbering
from domains.common.labels import counted
from domains.common.options import check_heuristics
from domains.common.random_names import parse_random
from domains.common.table_options import refuse_table_options
from hyflex import files
from hyflex.files.frames import is_frame

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


class BinPacking(Workspace):
    """Pack items into bins of one capacity, so that the bins are as full as possible.

    The cost is 1 less the mean of (load / capacity)² over the bins in use. A solution is a list of
    bins, each a list of item numbers from 0.

    Parameters
    ----------
    sizes
        The items' sizes, which may have decimals; or a DataFrame with the column size, and perhaps
        quantity and a column of labels.
    capacity
        What a bin holds.
    columns
        A table's column of sizes, and perhaps then that of quantities, by heading or number from 1.
    heuristics
        "classic" for HyFlex's heuristics only, or "all".
    """

    lower_bound = 0
    solution_suffix = ".txt"

    def __init__(
        self,
        sizes: ArrayLike | Instance,
        capacity: float | None = None,
        *,
        columns: str | list[str | int] | None = None,
        heuristics: str = "all",
    ) -> None:
        self.heuristics = check_heuristics(heuristics)
        if is_frame(sizes):
            super().__init__(tables.read_items(sizes, capacity, columns))
            return
        refuse_table_options(columns=columns)
        super().__init__(sizes if isinstance(sizes, Instance) else make_instance(sizes, capacity))

    @classmethod
    def load(
        cls,
        instance: str,
        problem: str | int | None = None,
        header: bool | None = None,
        sheet: str | int | None = None,
        **options: Any,
    ) -> Self:
        """Return the domain for a packing file, a table of items, or for "random:ITEMS[:SEED]".

        A table needs the option capacity, unless it has a column of that name.

        Parameters
        ----------
        problem
            In a file of several problems, the name of one, or its number from 1.
        header
            Whether a table's first row is a header, where that is in doubt.
        sheet
            In a workbook of several sheets, the name of one or its number from 1.
        """
        drawn, capacity = parse_random(instance), options.pop("capacity", None)
        if files.is_table(instance) and problem is None:
            try:
                items = tables.read_items(instance, capacity, options.get("columns"), header, sheet)
                options.pop("columns", None)
                return cls(items, **options)
            except hyflex.InputError:
                if capacity is not None or not is_packing_file(instance):
                    raise
        refuse_table_options(capacity=capacity, header=header, sheet=sheet)
        if drawn and problem is not None:
            raise hyflex.InputError("the option problem is only for files")
        sizes, own = random_problem(*drawn) if drawn else read_problem(instance, problem)
        return cls(sizes, own, **options)

    exchange = hyflex.mutation(classic.exchange)
    repack_fullest = hyflex.ruin_recreate(classic.repack_fullest)
    repack_emptiest = hyflex.ruin_recreate(classic.repack_emptiest)
    dissolve_emptiest = hyflex.mutation(classic.dissolve_emptiest)
    relieve_emptiest = hyflex.local_search(classic.relieve_emptiest)
    split_bin = hyflex.mutation(classic.split_bin)
    exchange_upwards = hyflex.local_search(classic.exchange_upwards)
    exon_shuffling = hyflex.crossover(classic.exon_shuffling)

    exchange_subsets = hyflex.local_search(subsets.exchange_subsets, extra=True, long=True)
    repack_tightly = hyflex.ruin_recreate(slack.repack_tightly, extra=True)
    tighten = hyflex.local_search(slack.tighten, extra=True, long=True)

    def blank_solution(self) -> Packing:
        return Packing(self.items)

    def construct(self, solution: Packing, rng: hyflex.Rng) -> None:
        for item in range(self.items.count):
            self.loose[item] = item
        rng.shuffle(self.loose)
        self.first_fit.pack(solution, self.loose)
        self.add_work(self.items.count / 10)

    def refresh(self, solution: Packing) -> None:
        for item in range(self.items.count):
            solution.put(item, solution.bin_of[item])

    def cost(self, solution: Packing) -> float:
        return solution.cost()

    def same(self, first: Packing, second: Packing) -> bool:
        """Tell whether the same items share bins, however the bins are numbered."""
        if first.squares != second.squares or first.used_count != second.used_count:
            return False
        for item in range(self.items.count):
            if second.bin_of[item] != second.bin_of[first.first[first.bin_of[item]]]:
                return False
        return True

    def export_solution(self, solution: Packing) -> list[list[int]]:
        bins: dict[int, list[int]] = {}
        for item, bin_ in enumerate(solution.bin_of[np.argsort(self.items.labels)].tolist()):
            bins.setdefault(bin_, []).append(item)
        return list(bins.values())

    def import_solution(self, solution: Packing, value: object) -> None:
        bins = self.instance.as_bins(value)
        numbering.refuse_faults(self.instance.faults(bins))
        bin_of = np.arange(len(bins)).repeat([len(items) for items in bins])
        solution.bin_of[:] = bin_of[np.argsort(np.concatenate(bins))][self.items.labels]

    def evaluate(self, value: object) -> float:
        return self.instance.cost_of(self.instance.as_bins(value))

    def violations(self, value: object) -> list[str]:
        return self.instance.faults(self.instance.as_bins(value))

    def objectives(self, value: object) -> dict[str, float]:
        return {"bins": len(self.instance.as_bins(value))}

    def read_solution(self, path: files.FilePath) -> list[list[int]]:
        return [row.tolist() for row in numbering.read_index_lines(path, self.items.count, "item")]

    def write_solution(self, value: object, path: files.FilePath) -> None:
        numbering.write_index_lines(path, self.instance.as_bins(value))

    def summary(self) -> str:
        instance = self.instance
        bins = f"for bins of {instance.capacity / instance.scale:.12g}"
        return ", ".join(filter(None, (counted(self.items.count, "item"), instance.source, bins)))

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return a row for each item, with its bin, its size and that bin's whole load."""
        return tables.to_frame(self.instance, self.instance.as_bins(value))

    def from_frame(self, frame: "pd.DataFrame") -> list[list[int]]:
        return tables.from_frame(self.instance, frame)

    def draw(self, value: object, axes: "Axes") -> None:
        draw_bins(self.instance, self.instance.as_bins(value), axes)
