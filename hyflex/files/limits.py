"""Every size limit on input. docs/input-files.md states them for users."""

from hyflex.errors import InputError
from hyflex.resources import available_memory

MEBIBYTE = 2**20

FILE_BYTES = 512 * MEBIBYTE  # any file, after decompression
TABLE_BYTES = 64 * MEBIBYTE
CONFIG_BYTES = 4 * MEBIBYTE
XML_BYTES = 64 * MEBIBYTE
XML_ELEMENTS = 3_000_000
XML_DEPTH = 100
COUNT = 50_000_000  # of anything that a header announces: cities, clauses, matrix cells
WHOLE_NUMBER = 2**53 - 1  # costs are doubles, which hold no larger whole number exactly
RUNS = 1_000_000  # in one experiment


def check_size(where: object, what: str, count: int, limit: int = COUNT) -> int:
    """Return `count`, or refuse it as absurd. `what` is a plural, such as "cities"."""
    if count > limit:
        raise InputError(f"{where}: {count:,} {what} are more than the limit of {limit:,}")
    return count


def check_memory(where: object, what: str, size_in_bytes: float) -> None:
    """Refuse to go on when `what`, such as "the distance matrix", would not fit in memory."""
    if size_in_bytes < 16 * MEBIBYTE:
        return
    available = available_memory()
    if size_in_bytes > available:
        raise InputError(
            f"{where}: {what} would need {describe_bytes(size_in_bytes)} of memory, "
            f"and {describe_bytes(available)} is available"
        )


def describe_bytes(size: float) -> str:
    """Return a size as people read it, such as "64 MiB"."""
    mebibytes = int(size) // MEBIBYTE
    return f"{mebibytes:,} MiB" if mebibytes < 10 * 1024 else f"{mebibytes // 1024:,} GiB"
