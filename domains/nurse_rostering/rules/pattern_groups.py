"""Groups of welcome patterns on given days, of which one should match."""

from collections.abc import Iterator

import numpy as np

from domains.nurse_rostering.instance import Nurse, PatternGroup
from domains.nurse_rostering.rules.patterns import step_series
from domains.nurse_rostering.rules.tables import FLIP, Vocabulary, nurse_table, rules_of, series_in
from hyflex import Constant, compiled

# A row is a step, whose series holds only its day. It says which row comes next if the step fits
# and if it fails, and what is then due.
IF_FITS, IF_FAILS, COST = range(FLIP + 1, FLIP + 4)


class PatternGroupRules(Constant):
    """Each nurse's groups, as one list of tests with jumps."""

    def __init__(self, words: Vocabulary) -> None:
        self.table = nurse_table([list(_rows(words, nurse)) for nurse in words.ward.nurses])

    @compiled(inline=True)
    def penalty(self, nurse: int, masks: np.ndarray) -> int:
        steps, index, penalty = self.table.of(nurse), 0, 0
        while index < len(steps):
            step = steps[index]
            fits = series_in(step, masks) != 0
            penalty += step[COST] * fits
            index += step[IF_FITS] if fits else step[IF_FAILS]
        return penalty


def _rows(words: Vocabulary, nurse: Nurse) -> Iterator[tuple[int, ...]]:
    for group in rules_of(nurse, PatternGroup):
        options = []
        for pattern in group.patterns:
            days = zip(range(pattern.start, words.ward.days), pattern.steps, strict=False)
            tests = [step_series(words, nurse, step) & 1 << day for day, step in days]
            options.append((pattern.weight, tests))
        options.append((group.weight, [~words.never]))
        left = sum(len(tests) for _, tests in options)
        for weight, tests in options:
            for to_next, series in zip(range(len(tests), 0, -1), tests, strict=True):
                is_last = to_next == 1
                yield *series.columns, left if is_last else 1, to_next, weight * is_last
                left -= 1
