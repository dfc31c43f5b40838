"""The .ros format of Curtois's rostering benchmarks, as far as HyFlex evaluates it."""

from domains.nurse_rostering.reading.ward import read_ward

__all__ = ["read_ward"]
