"""Reading a config: its values, its mistakes, and files as people save them."""

import gzip
import math

import pytest

from experiments.config.document import Document
from experiments.config.reading import read_study
from experiments.config.shipped import find_config, shipped_configs
from hyflex import InputError
from tests.damage import damaged

GOOD = """\
seed: 7
runs: 3
budget: {seconds: 1e-2, steps: 1e6}
problems:
  - {domain: tsp, instances: [pr299, 007], heuristics: classic}
hyperheuristics:
  - mshh
  - use: single_stage
    label: Özcan
    acceptance: {use: naive, probability: 4e-5}
    grid: {selection: [simple_random, greedy]}
"""


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "my études.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_study(path).config

    return read


def test_values_mean_what_people_mean(read):
    config = read(GOOD)
    assert (config.budget.seconds, config.budget.steps) == (0.01, 10**6)
    assert config.problems[0].instances == ["pr299", "007"]
    assert config.hyperheuristics[1].model_extra["acceptance"]["probability"] == 4e-5
    assert [entry.size for entry in config.hyperheuristics] == [1, 2]


@pytest.mark.filterwarnings("ignore::hyflex.files.CodePageWarning")
@pytest.mark.parametrize(
    "content",
    [
        GOOD.encode("utf-8-sig"),
        GOOD.encode("utf-16"),
        GOOD.encode("cp1252"),
        gzip.compress(GOOD.encode()),
        GOOD.replace("\n", "\r\n\r\n"),
        GOOD.replace(": ", ":\t"),
        GOOD.replace(" ", "\N{NO-BREAK SPACE}"),
        GOOD.replace("runs", "Runs").replace("seconds", "SECONDS").replace("use: s", "Use: s"),
    ],
    ids=["mark", "utf-16", "code page", "gzip", "crlf", "tabs", "pasted", "capitals"],
)
def test_the_way_of_saving_changes_nothing(read, content):
    assert read(content) == read(GOOD)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs:", "rusn:", "line 2: unknown key 'rusn'; did you mean 'runs'"),
        ("seconds:", "second:", "line 3: unknown key 'second'; did you mean 'seconds'"),
        ("runs: 3", "runs: 3\nruns: 4", "line 3: duplicate key 'runs', first on line 2"),
        ("runs: 3", "runs: 0", "line 2: runs must be a whole number of at least 1, not 0"),
        ("runs: 3", "runs: true", "line 2: runs must be a whole number"),
        ("seed: 7", "seed: -1", "line 1: seed must be a whole number from 0"),
        ("1e-2", "ten", "line 3: seconds must be a number above 0, not 'ten'"),
        ("1e-2", "1e999", "line 3: seconds must be a number above 0"),
        ("1e-2", "9" * 400, "line 3: seconds must be a number above 0"),
        ("{seconds: 1e-2, steps: 1e6}", "10", "line 3: budget must be keys with values, as in"),
        ("domain:", "domian:", "line 5: unknown key 'domian'; did you mean 'domain'"),
        ("[pr299, 007]", "[]", "line 5: instances must not be empty"),
        ("  - mshh", "\t- mshh", "line 7: indent YAML with spaces"),
        ("- mshh", "- !!python/name:os.getcwd", "line 7: tags such as"),
        ("seed: 7", "seed: &a [*a]", "line 1: nested deeper"),
        ("runs: 3", "runs: 200000", "1,200,000 runs are more than the limit of 1,000,000"),
        (GOOD, "", "the file is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_gets_one_line_with_its_place(read, old, new, message):
    with pytest.raises(InputError) as raised:
        read(GOOD.replace(old, new))
    assert "my études.yaml" in str(raised.value)
    assert message in str(raised.value)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("level", ["[{}]", "{{<<: [{}]}}"])
def test_an_alias_bomb_is_refused(read, level):
    lines = ["k0: &k0 {a: 1}"]
    lines += [f"k{n}: &k{n} " + level.format(", ".join([f"*k{n - 1}"] * 9)) for n in range(1, 15)]
    with pytest.raises(InputError, match="aliases expand this past the limit"):
        read("\n".join(lines))


def test_a_huge_grid_is_refused_without_being_expanded(read):
    grid = ", ".join(f"p{n}: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]" for n in range(30))
    with pytest.raises(InputError, match="more than the limit of 1,000,000"):
        read(GOOD.replace("selection: [simple_random, greedy]", grid))


def test_aliases_and_merges_work(read):
    config = read(GOOD + "  - &base {use: lahc, length: 5}\n  - {<<: *base, length: 9}\n")
    assert config.hyperheuristics[-1].use == "lahc"
    assert config.hyperheuristics[-1].model_extra == {"length": 9}


@pytest.mark.filterwarnings("ignore::hyflex.files.CodePageWarning")
def test_a_cut_or_garbled_config_is_read_or_refused(read):
    content = GOOD.encode()
    copies = [*(content[:end] for end in range(len(content))), *damaged(content, 600)]
    refused = 0
    for each in copies:
        try:
            assert read(each).runs >= 1
        except InputError:
            refused += 1
    assert refused > len(copies) / 2


def test_shipped_configs_are_found_by_name_unless_a_file_has_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("experiments.config.shipped._FOLDER", tmp_path / "shipped")
    (tmp_path / "shipped").mkdir()
    (tmp_path / "shipped/main_job.yaml").touch()
    for name in ("main_job", "main_job.yaml", "configs/main_job.yaml"):
        assert find_config(name) == shipped_configs()["main_job"]
    with pytest.raises(InputError, match="did you mean 'main_job'"):
        find_config("main_jbo")
    (tmp_path / "main_job.yaml").touch()
    assert find_config("main_job.yaml").resolve() == tmp_path / "main_job.yaml"


@pytest.mark.parametrize("path", shipped_configs().values(), ids=list(shipped_configs()))
def test_a_shipped_config_is_well_formed_and_starts_with_its_summary(path):
    document = read_study(path).origin
    assert document.text.startswith("# ")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(("!!str 007", "007"), ("!!str true", "true"), ("!!str .inf", ".inf"), ("!!str", "")),
        *(("!!float 1", 1.0), ("!!int '7'", 7), (".inf", math.inf), ("-.Inf", -math.inf)),
        *((".nan", math.nan), ("'.inf'", ".inf"), ("inf", "inf")),
    ],
)
def test_tags_and_infinities_mean_what_yaml_says(text, value):
    assert repr(Document("text", f"key: {text}").value["key"]) == repr(value)


@pytest.mark.parametrize("text", ["!!int 1.5", "!!bool 2", "!!str [1]", "!!seq 1"])
def test_a_value_that_does_not_fit_its_tag_is_refused(text):
    with pytest.raises(InputError, match=r"line 1: .*tag"):
        Document("text", f"key: {text}")
