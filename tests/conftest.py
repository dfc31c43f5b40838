"""Settings for all tests, and fixtures for the benchmark files, which are never committed."""

import os
import random
import secrets
import signal
from pathlib import Path

import pytest

# The built-in domains and methods run without bounds checks, so their tests run with them.
os.environ.setdefault("HYFLEX_BOUNDS_CHECK", "1")
# The tests keep every core busy already.
os.environ.setdefault("HYFLEX_COMPILE_PROCESSES", "1")
# A shell starts a background job with Ctrl-C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)


def _beside_data(name):
    data = os.environ.get("HYFLEX_DATA")
    if not data:
        pytest.skip("needs the benchmark files: set HYFLEX_DATA")
    folder = Path(data).resolve() if name == "data" else Path(data).resolve().parent / name
    if not folder.is_dir():
        pytest.skip(f"needs the folder {folder}")
    return folder


@pytest.fixture(scope="session")
def data_dir():
    return _beside_data("data")


@pytest.fixture(scope="session")
def oracle_dir():
    return _beside_data("oracle")


@pytest.fixture(scope="session")
def published_dir():
    return _beside_data("published")


@pytest.fixture(scope="session")
def jars_dir():
    folder = os.environ.get("HYFLEX_JARS")
    if not folder:
        pytest.skip("needs Java and the HyFlex jars: set HYFLEX_JARS")
    return Path(folder).resolve()


@pytest.fixture(autouse=True)
def replayable_default_seeds(monkeypatch):
    """Make a run that is given no seed the same every time, so that no test fails by chance."""
    monkeypatch.setattr(secrets, "randbits", random.Random(1).getrandbits)
