"""The flags of the Java virtual machine, and where the jars are."""

import subprocess
import sys

import pytest

import hyflex
from domains import Java
from domains.java.flags import flags_for, parse_options, version_of

BIASED = "-XX:+UseBiasedLocking"


@pytest.mark.parametrize(
    ("version", "is_biased"), [(8, True), (15, True), (17, True), (18, False), (None, False)]
)
def test_biased_locking_is_asked_for_only_where_java_has_it(version, is_biased):
    assert (BIASED in flags_for(version)) == is_biased


def test_a_users_flags_come_last_and_may_choose_the_collector():
    flags = flags_for(17, ["-XX:+UseG1GC", "-XX:-UseBiasedLocking"])
    assert flags[-2:] == ["-XX:+UseG1GC", "-XX:-UseBiasedLocking"]
    assert "-XX:+UseSerialGC" not in flags


@pytest.mark.parametrize("variable", ["JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS"])
def test_a_collector_that_java_finds_in_the_environment_is_the_only_one(monkeypatch, variable):
    monkeypatch.setenv(variable, "-Xmx1g -XX:+UseG1GC")
    assert "-XX:+UseSerialGC" not in flags_for(17)


def test_flags_are_a_text_a_list_or_the_environments(monkeypatch):
    monkeypatch.setenv("HYFLEX_JVM_OPTIONS", "-Xmx1g '-Dname=a b'")
    assert parse_options(None) == parse_options(["-Xmx1g", "-Dname=a b"])
    assert parse_options("") == ()


@pytest.mark.parametrize("given", ["Xmx1g", 4, [4], "-Dname='a"])
def test_what_is_no_flag_is_refused(given):
    with pytest.raises(hyflex.InputError, match="jvm_options"):
        parse_options(given)


@pytest.mark.parametrize(("text", "version"), [("1.8.0_292", 8), ("17.0.15", 17), ("21", 21)])
def test_the_version_is_read_from_javas_own_folder(tmp_path, text, version):
    (tmp_path / "release").write_text(f'IMPLEMENTOR="x"\nJAVA_VERSION="{text}"\n')
    assert version_of(tmp_path / "lib/server/libjvm.so") == version


def test_a_variable_in_the_classpath_must_be_set(monkeypatch):
    monkeypatch.delenv("HYFLEX_JARS", raising=False)
    with pytest.raises(hyflex.InputError, match=r"needs \$HYFLEX_JARS"):
        Java("SAT.SAT", classpath="$HYFLEX_JARS/*")


SCRIPT = """
import jpype, hyflex
from domains import Java
Java("SAT.SAT", classpath="$HYFLEX_JARS/*", jvm_options="-Dcolour=red")
print(jpype.JClass("java.lang.System").getProperty("colour"))
try:
    Java("SAT.SAT", classpath="$HYFLEX_JARS/*", jvm_options="-Dcolour=blue")
except hyflex.InputError as error:
    print(error)
"""


def test_flags_reach_java_quietly_and_cannot_change_later(jars_dir, monkeypatch):
    monkeypatch.setenv("HYFLEX_JARS", str(jars_dir))
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    colour, refusal = done.stdout.splitlines()
    assert (colour, done.stderr) == ("red", "")
    assert "starts Java only once" in refusal
