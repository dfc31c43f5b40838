"""The flags that several commands have."""

from argparse import ArgumentParser


def add_engine(parser: ArgumentParser, work: str, default: str = "one per core") -> None:
    """Declare where `work` is done."""
    add = parser.add_argument
    add("--workers", metavar="N", type=int, help=f"cores for {work} (default: {default})")
    add("--scheduler", metavar="ADDRESS", help="use this Dask scheduler's workers instead")


def add_data_folder(parser: ArgumentParser) -> None:
    """Declare where the benchmark instances are."""
    parser.add_argument(
        "--data-dir",
        metavar="DIR",
        help="where benchmarks are (default: $HYFLEX_DATA, else the user's cache folder)",
    )
