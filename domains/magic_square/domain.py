"""The magic square domain: it joins the instance, the solution and the heuristics."""

from typing import TYPE_CHECKING, Any, Self

import numpy as np

import hyflex
from domains.common.labels import check_frame
from domains.common.options import check_heuristics
from domains.common.presenting import make_frame
from domains.magic_square import evaluation
from domains.magic_square.drawing import draw_square
from domains.magic_square.heuristics import diagonals, frames, small
from domains.magic_square.instance import make_instance, parse_instance
from domains.magic_square.layout import assemble, take_apart
from domains.magic_square.solution import Square
from domains.magic_square.square_files import read_square, square_in_table, write_square
from domains.magic_square.workspace import Workspace
from hyflex import files
from hyflex.validation import check_choice

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_LARGEST_ORDER_AS_TEXT = 1000

# The heuristics of each variant, in its paper's order.
_SMALL = {
    "standard": (
        "fix_line", "swap_lines", "swap_extremes", "fix_line_repeatedly", "rectify_with_one_swap",
        "swap_wrong_cells", "rectify_with_two_swaps", "rectify_diagonals", "mix_extremes", "anneal",
    ),
    "mchh": (
        "fix_line", "swap_lines", "swap_near_extremes", "fix_line_persistently",
        "rectify_with_one_swap", "swap_wrong_cells", "rectify_with_two_swaps", "rectify_diagonals",
        "mix_near_extremes", "anneal",
    ),
    "lahc": ("swap_cells", "anneal"),
}  # fmt: skip
_AIMED = ("aim_swaps", "kick_corner", "shake_frame")
_LARGE = {
    "standard": ("swap_with_counterpart", "swap_pairs", *_AIMED),
    "mchh": ("swap_pairs_90", "swap_pairs_95", *_AIMED),
    "lahc": ("swap_pairs_90", *_AIMED),
}
_BUILT_IN = {name for names in (*_SMALL.values(), *_LARGE.values()) for name in names}


class MagicSquare(Workspace):
    """Fill a square with the numbers from 1, so that all rows, columns and diagonals have one sum.

    The cost is the total distance of the lines' sums from that sum, and a solution is a square
    array. The problem and the classic heuristics are those of Kheiri and Özcan (2014).

    Parameters
    ----------
    order
        The number of rows: 1, or 3 or more.
    block_at
        The row and column, from 1, of the top left cell of a 3 x 3 block that must hold 1 to 9.
        It needs an order of 10 or more.
    heuristics
        "classic" for the papers' heuristics only, or "all".
    variant
        Whose classic heuristics: "standard" for the 2014 paper's hyper-heuristics, "mchh" for the
        Markov chain paper's, or "lahc" for the single move of late acceptance hill climbing.
    """

    lower_bound = 0

    own_suffixes = (".csv",)

    def __init__(
        self,
        order: int,
        block_at: tuple[int, int] | None = None,
        *,
        heuristics: str = "all",
        variant: str = "standard",
    ) -> None:
        self.instance = make_instance(order, block_at)
        self.heuristics = check_heuristics(heuristics)
        self.variant = check_choice("variant", variant, _SMALL)
        self.solution_suffix = ".txt" if self.instance.order <= _LARGEST_ORDER_AS_TEXT else ".npy"
        super().__init__(self.instance)

    @classmethod
    def load(cls, instance: str, block_at: tuple[int, int] | None = None, **options: Any) -> Self:
        """Return the domain for "N", or for "N@ROW,COLUMN" with the block there."""
        order, placed_at = parse_instance(instance)
        if placed_at is not None and block_at is not None:
            raise hyflex.InputError(f"{instance} places the block already; leave out block_at")
        return cls(order, placed_at or block_at, **options)

    # Small orders
    fix_line = hyflex.mutation(small.fix_line)
    swap_lines = hyflex.mutation(small.swap_lines)
    swap_extremes = hyflex.mutation(small.swap_extremes)
    fix_line_repeatedly = hyflex.mutation(small.fix_line_repeatedly)
    rectify_with_one_swap = hyflex.mutation(small.rectify_with_one_swap)
    swap_wrong_cells = hyflex.mutation(small.swap_wrong_cells)
    rectify_with_two_swaps = hyflex.mutation(small.rectify_with_two_swaps)
    rectify_diagonals = hyflex.mutation(diagonals.rectify_diagonals)
    mix_extremes = hyflex.mutation(small.mix_extremes)
    swap_near_extremes = hyflex.mutation(small.swap_near_extremes)
    fix_line_persistently = hyflex.mutation(small.fix_line_persistently)
    mix_near_extremes = hyflex.mutation(small.mix_near_extremes)
    swap_cells = hyflex.mutation(small.swap_cells)
    anneal = hyflex.mutation(small.anneal, extra=True, long=True)

    # Large orders
    swap_with_counterpart = hyflex.mutation(frames.swap_with_counterpart)
    swap_pairs = hyflex.mutation(frames.swap_pairs)
    swap_pairs_90 = hyflex.mutation(frames.swap_pairs_90)
    swap_pairs_95 = hyflex.mutation(frames.swap_pairs_95)
    aim_swaps = hyflex.local_search(frames.aim_swaps, extra=True)
    kick_corner = hyflex.mutation(frames.kick_corner, extra=True)
    shake_frame = hyflex.mutation(frames.shake_frame, extra=True)

    def heuristic_table(self) -> tuple[hyflex.Heuristic, ...]:
        """Return the heuristics for this order and variant, and then any that a subclass adds."""
        table = {heuristic.name: heuristic for heuristic in super().heuristic_table()}
        names = (_SMALL if self.instance.is_small else _LARGE)[self.variant]
        added = [name for name in table if name not in _BUILT_IN]
        return tuple(table[name] for name in (*names, *added) if name in table)

    def blank_solution(self) -> Square:
        return Square(self.lines, self.layout)

    def construct(self, solution: Square, rng: hyflex.Rng) -> None:
        solution.grid.fill(rng)
        solution.frames.fill(rng)
        self.refresh(solution)

    def refresh(self, solution: Square) -> None:
        solution.grid.refresh()
        solution.frames.refresh()

    def cost(self, solution: Square) -> int:
        return solution.grid.cost + solution.frames.cost

    def export_solution(self, solution: Square) -> np.ndarray:
        if self.placement is None:
            return solution.grid.numbers.astype(self.instance.dtype).reshape(
                self.instance.order, -1
            )
        return assemble(self.placement, self.layout, solution.frames.seats)

    def import_solution(self, solution: Square, value: object) -> None:
        square = evaluation.as_square(self.instance, value)
        if faults := evaluation.arrangement_faults(self.instance, square):
            raise hyflex.InputError(f"cannot start from this square: {faults[0]}")
        if self.placement is None:
            solution.grid.numbers[:] = square.ravel()
        else:
            solution.frames.seats[:] = take_apart(self.placement, self.layout, square)

    def evaluate(self, value: object) -> int:
        return evaluation.total_deviation(self.instance, evaluation.as_square(self.instance, value))

    def violations(self, value: object) -> list[str]:
        square = evaluation.as_square(self.instance, value)
        faults = evaluation.arrangement_faults(self.instance, square)
        return faults + evaluation.sum_faults(self.instance, square)

    def read_solution(self, path: files.FilePath) -> np.ndarray:
        return read_square(self.instance, path)

    def write_solution(self, value: object, path: files.FilePath) -> None:
        write_square(evaluation.as_square(self.instance, value), path)

    def summary(self) -> str:
        block = self.instance.block_at
        place = "" if block is None else ", with the block at row {}, column {}".format(*block)
        return f"a square of order {self.instance.order:,}{place}"

    def to_frame(self, value: object) -> "pd.DataFrame":
        """Return the square, with its rows and columns numbered from 1."""
        numbers = np.arange(1, self.instance.order + 1)
        frame = make_frame(evaluation.as_square(self.instance, value), numbers.tolist())
        return frame.set_axis(numbers).rename_axis("row")

    def from_frame(self, frame: "pd.DataFrame") -> np.ndarray:
        return square_in_table(self.instance, check_frame(frame))

    def draw(self, value: object, axes: "Axes") -> None:
        draw_square(self.instance, evaluation.as_square(self.instance, value), axes)
