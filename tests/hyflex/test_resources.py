"""Limits on cores and memory, in made-up control groups of both versions."""

import os

import pytest

from hyflex import resources


@pytest.fixture
def groups(tmp_path, monkeypatch):
    def groups(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(resources, "_GROUPS", tmp_path)
    monkeypatch.setattr(resources, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    return groups


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100}


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "250 100"}, 2),
        ("0::/job/step", {"cpu.max": "max 100", "job/step/cpu.max": "300 100"}, 3),
        ("0::/job/step", {"job/cpu.max": "400 100", "job/step/cpu.max": "800 100"}, 4),
        ("0::/job", {"other/cpu.max": "100 100"}, 64),
        ("3:cpu,cpuacct:/job\n0::/", version_1("cpu,cpuacct/job", 500), 5),
        ("3:cpu,cpuacct:/hidden/by/the/container", version_1("cpu", 50), 1),
        ("3:cpu:/", version_1("cpu", -1), 64),
    ],
)
def test_the_tightest_quota_counts(groups, membership, files, cores):
    groups(membership, files)
    assert resources.available_cores() == cores


def test_memory_in_version_2_leaves_out_the_file_cache(groups):
    job = {"memory.max": 900, "memory.current": 500, "memory.stat": "anon 1\ninactive_file 200"}
    files = {f"job/{name}": text for name, text in job.items()}
    groups("0::/job/step", files | {"job/step/memory.max": "max"})
    assert resources.available_memory() == 600


def test_memory_in_version_1(groups):
    job = {"memory.limit_in_bytes": 900, "memory.usage_in_bytes": 500}
    groups("4:memory:/job", {f"memory/job/{name}": text for name, text in job.items()})
    assert resources.available_memory() == 400
