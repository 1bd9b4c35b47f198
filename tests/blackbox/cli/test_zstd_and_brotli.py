"""huff beside the zstd and brotli tools."""

import json
import subprocess

import pytest

from harness.inputs import log_lines

TEXT = log_lines(60_000)
SUFFIXES = {"zstd": ".zst", "brotli": ".br"}


def tool(*command, data):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


@pytest.mark.parametrize("name, level", [("zstd", 1), ("zstd", 3), ("zstd", 19),
                                         ("brotli", 0), ("brotli", 6), ("brotli", 11)])
def test_each_reads_the_other(huff, name, level):
    assert tool(name, "-dc", data=huff("--format", name, f"-{level}", data=TEXT)) == TEXT
    flag = f"-{level}" if name == "zstd" else f"--quality={level}"
    huff.add_files({"a" + SUFFIXES[name]: tool(name, "-c", flag, data=TEXT)})
    assert huff("-dc", "a" + SUFFIXES[name]) == TEXT


@pytest.mark.parametrize("name", SUFFIXES)
def test_the_suffix_serves_every_command(huff, name):
    packed = "d/a" + SUFFIXES[name]
    huff.add_files({"d/a": TEXT})
    huff("-r", "--rm", "--format", name, "d")
    size = len(huff.files()[packed])
    assert ("could not verify" in huff.run("-t", packed)[1]) == (name == "brotli")
    assert huff("-l", packed).decode().split()[5:8] == [name, str(size), str(len(TEXT))]
    assert huff("-dcf", packed) == TEXT
    assert huff("-dc", "--range", "5:7", packed) == TEXT[5:12]
    huff("-rdf", "--rm", "d")
    assert huff.files() == {"d/a": TEXT}


@pytest.mark.parametrize("name", SUFFIXES)
def test_a_cut_file_fails_and_is_kept(huff, name):
    before = huff.add_files({"a" + SUFFIXES[name]: huff("--format", name, data=TEXT)[:-3]})
    for command in (["-t"], ["-l"], ["-d", "--rm"]):
        assert "truncated" in huff.run(*command, *before, status=1)[1]
    assert huff.files() == before


@pytest.mark.parametrize("name, usual, best", [("zstd", 3, 19), ("brotli", 6, 11)])
def test_each_format_has_its_own_levels(huff, name, usual, best):
    def encode(*flags):
        return huff(*flags, "--format", name, data=TEXT)

    assert encode() == encode(f"-{best}", f"-{usual}") == encode(f"--level={usual}")
    assert encode("--best") == encode("-1", f"-c{best}") == encode(f"--level={best}") != encode()
    assert f"to {best}" in huff.run("--format", name, f"-{best + 1}", status=2)[1]


def test_only_zstd_joins_inputs(huff):
    huff.add_files({"a": b"one ", "b": b"two"})
    assert tool("zstd", "-dc", data=huff("--format", "zstd", "-c", "a", "b")) == b"one two"
    assert "only one file" in huff.run("--format", "brotli", "-c", "a", "b", status=2)[1]


def test_a_tzst_file_becomes_a_tar(huff):
    huff.add_files({"a.tzst": tool("zstd", data=TEXT)})
    huff("-d", "a.tzst")
    assert huff.files()["a.tar"] == TEXT


@pytest.mark.parametrize("name, command", [("a.br", ["brotli"]), ("a.zst", ["zstd", "--no-check"])])
def test_data_without_a_checksum_goes_only_with_f(huff, name, command):
    before = huff.add_files({name: tool(*command, "-c", data=TEXT)})
    assert "could not verify" in huff.run("-t", name)[1]
    for flags in (["-d"], ["--from", "auto"]):
        assert "is kept" in huff.run("--rm", *flags, name)[1]
        huff.run("--rm", *flags, name, status=1)
        huff.run(*flags, name, "-o", name, status=1)
        assert huff.files()[name] == before[name]
    huff("-df", "--rm", name)
    assert set(huff.files()) == {"a", "a.huff"}


def test_a_patch_without_a_checksum_does_not_replace_its_base(huff, tmp_path):
    huff.add_files({"old": TEXT})
    huff.add_files({"patch": tool("zstd", "--no-check", "-D", tmp_path / "old", data=TEXT[9:])})
    assert "not replaced" in huff.run("-d", "-D", "old", "-o", "old", "patch", status=1)[1]
    assert huff.files()["old"] == TEXT


@pytest.mark.parametrize("level", [[], ["-9"], ["--format", "zstd", "-19"]])
def test_stats_gives_the_size_that_zstd_output_would_have(huff, level):
    size = json.loads(huff("stats", *level, data=TEXT))["formats"]["zstd"]["compressed_bytes"]
    assert size == len(huff("--format", "zstd", *level, data=TEXT))
