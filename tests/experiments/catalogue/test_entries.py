import csv
from collections import Counter

import pytest

from experiments.catalogue import best_known, entries, list_data, verify_data
from hyflex.errors import InputError


def test_names_are_unique_and_every_needed_file_is_listed():
    names = [entry.name.lower() for entry in entries.instances()]
    assert len(set(names)) == len(names)
    for entry in entries.instances():
        assert entries.find_entry(entry.domain, entry.name) is entry
        assert len(entries.files_of(entry)) == 1 + len(set(entry.needs))


def test_every_best_known_value_has_a_source():
    for entry in entries.instances():
        if known := best_known(entry.domain, entry.name):
            assert known.source
            assert len(known.parts) == 1 + (entry.domain in entries.PAIRED_OBJECTIVES)


def test_chesc_has_five_instances_in_each_of_six_domains():
    counts = Counter(entry.domain for entry in entries.instances() if entry.chesc_slot)
    assert list(counts.values()) == [5] * 6


def test_tsp_has_a_best_known_value_for_each_rounding():
    assert best_known("tsp", "PR299").cost == 48191
    assert best_known("tsp", "pr299", {"distance": "exact"}).cost == pytest.approx(48194.92)
    assert best_known("tsp", "nowhere") is None


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="did you mean 'RC207'"):
        entries.select(["RC2077"])


def test_the_list_shows_ids_values_and_what_is_on_disk(tmp_path, capsys):
    assert list_data(["pr299"], tmp_path) == 0
    row = capsys.readouterr().out.splitlines()[1]
    assert row.split()[:6] == ["tsp", "pr299", "no", "0", "1", "48191"]


def test_a_generated_instance_is_not_listed_as_missing(tmp_path, capsys):
    list_data(["ta081"], tmp_path)
    assert "built in" in capsys.readouterr().out.splitlines()[1]


def test_the_catalogue_describes_the_real_files(data_dir):
    assert verify_data(entries.domain_names(), data_dir) == 0
    assert all((data_dir / each.file).stat().st_size == each.size for each in entries.all_entries())


def test_the_optima_are_those_of_tsplib(published_dir):
    with open(published_dir / "tsplib_optima.csv") as stream:
        optima = {row["instance"]: float(row["optimum"]) for row in csv.DictReader(stream)}
    assert {name: best_known("tsp", name).cost for name in optima} == optima
