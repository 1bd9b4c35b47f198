"""huff with the flags and file arguments of gzip and zstd."""

import gzip
import json
import os
import subprocess

import pytest

from harness.inputs import MIB, noise, skewed

TEXT = b"".join(b"line %d of a log\n" % number for number in range(5000))


@pytest.mark.parametrize("encode, decode, name", [
    ([], ["-d"], "a.txt.huff"), (["encode"], ["decode"], "a.txt.huff"),
    (["--format", "gzip", "-9"], ["--decompress"], "a.txt.gz")])
def test_derives_the_name_and_keeps_the_input(huff, tmp_path, encode, decode, name):
    huff.add_files({"a.txt": TEXT})
    assert huff(*encode, "a.txt") == b""
    assert set(huff.files()) == {"a.txt", name}
    (tmp_path / "a.txt").unlink()
    assert huff(*decode, name) == b""
    assert set(huff.files()) == {"a.txt", name} and huff.files()["a.txt"] == TEXT


@pytest.mark.parametrize("name, restored", [("a.tgz", "a.tar"), ("A.GZ", "A"), (".a.gz", ".a")])
def test_knows_the_suffixes_of_gzip(huff, name, restored):
    huff.add_files({name: gzip.compress(TEXT)})
    huff("-d", name)
    assert huff.files()[restored] == TEXT


@pytest.mark.parametrize("name", ["a.bin", ".huff", "folder.huff/a"])
def test_an_unknown_suffix_needs_a_named_output(huff, name):
    before = huff.add_files({name: huff(data=TEXT)})
    assert "unknown suffix" in huff.run("-d", name, status=1)[1]
    assert huff.files() == before
    assert huff("-dc", name) == TEXT
    huff("-d", name, "-o", "out")
    assert huff.files()["out"] == TEXT


@pytest.mark.parametrize("name", ["[a,b]", "[]", "-19", "--", "decode", "a b\n", "++", "отчёт"])
def test_takes_any_name_after_two_dashes(huff, name):
    huff.add_files({name: TEXT})
    huff("--rm", "--", name)
    assert set(huff.files()) == {name + ".huff"}


@pytest.mark.parametrize("name", ["encode", "decode", "stats", "train"])
def test_a_file_named_like_a_command_is_not_skipped(huff, name):
    before = huff.add_files({name: TEXT, "z": TEXT})
    for arguments in ([name], [name, "z"], ["-r", name, "z", "-o", "out"]):
        assert f"./{name}" in huff.run(*arguments, status=2)[1]
    assert huff.files() == before
    huff("--rm", f"./{name}", "z")
    assert set(huff.files()) == {name + ".huff", "z.huff"}


def test_a_command_runs_beside_a_folder_of_its_name(huff):
    huff.add_files({"stats/a": TEXT, "z": TEXT})
    assert huff("stats", "stats/a") == huff("stats", "--", "z") == huff("stats", "-r", "stats")


def test_restoring_ignores_any_option_for_compressing(huff):
    for command in ("-d", "decode"):
        assert huff(command, "-19", "--magic", "deadbeef", data=huff(data=TEXT)) == TEXT


def test_is_a_filter_without_a_file_or_with_a_dash(huff):
    assert huff("-d", "-", data=huff(data=TEXT)) == TEXT
    assert huff("-d", data=huff("--rm", "-", data=TEXT)) == TEXT
    assert huff.files() == {}


@pytest.mark.parametrize("format_name", ["native", "gzip"])
def test_many_inputs_join_in_one_output(huff, format_name):
    huff.add_files({"a": b"one ", "b": b" three"})
    packed = huff("--format", format_name, "-c", "a", "-", "b", data=b"two")
    assert huff("-d", data=packed) == b"one two three"
    huff("--format", format_name, "-o", "both", "a", "b")
    assert huff("-dc", "both", "both") == b"one  three" * 2


@pytest.mark.parametrize("options", ["", " -9 -T2", " --format gzip -6", " --element 4"])
def test_tar_uses_it_both_ways(huff, tmp_path, options):
    files = huff.add_files({"d/a": TEXT, "d/e/b": noise(3 * MIB), "d/empty": b""})
    tar = ["tar", "-I", f"'{huff.program}'{options}"]
    subprocess.run([*tar, "--remove-files", "-cf", "archive", "d"], cwd=tmp_path, check=True)
    archive = huff.files()
    assert set(archive) == {"archive"} and huff("-t", "archive") == b""
    subprocess.run([*tar, "-xf", "archive"], cwd=tmp_path, check=True)
    assert huff.files() == files | archive


def test_tar_may_stop_reading_early(huff, tmp_path):
    huff.add_files({"a": b"text", "large": noise(3 * MIB)})
    tar = ["tar", "-I", huff.program, "-f", "archive"]
    subprocess.run([*tar, "-c", "a", "large"], cwd=tmp_path, check=True)
    assert subprocess.check_output([*tar, "-xO", "--occurrence", "a"], cwd=tmp_path) == b"text"


@pytest.mark.parametrize("plain", [b"", b"a\n", b"\x1f", b"\x89PNG", b"BZh9", noise(MIB)],
                         ids=lambda plain: repr(plain[:4]))
def test_f_lets_plain_input_through_to_standard_output(huff, plain):
    huff.add_files({"plain": plain, "a.huff": huff(data=TEXT), "b": gzip.compress(TEXT)})
    assert huff("-dcf", data=plain) == huff("-df", data=plain) == plain
    assert huff("-dcf", "a.huff", "plain", "b") == TEXT + plain + TEXT
    assert huff("-rdcf", ".") == TEXT + TEXT + plain
    assert huff("-dcf", "--range", "1:2", "plain") == plain[1:3]
    for refused in (["-dc"], ["-tf"], ["-df", "-o", "out"]):
        huff.run(*refused, "plain", status=1)


def test_f_hides_no_damage(huff):
    assert "cut off" in huff.run("-dcf", data=huff(data=TEXT)[:-1], status=1)[1]


@pytest.mark.parametrize("spelling, meaning", [
    (["--best"], ["-9"]), (["-9", "--fast"], ["-1"]), (["--best", "-0"], ["-0"]),
    (["-9n"], ["-9"]), (["--no-name", "--to-stdout"], [])])
def test_takes_the_spellings_of_gzip(huff, spelling, meaning):
    packed = huff("--format", "gzip", *spelling, data=TEXT)
    assert packed == huff("--format", "gzip", *meaning, data=TEXT)
    assert huff("--uncompress", *spelling, data=packed) == TEXT


def test_a_suffix_of_ones_own_works_both_ways(huff):
    huff.add_files({"d/a": TEXT})
    huff("-r", "--rm", "-S", "-z", "d")
    assert set(huff.files()) == {"d/a-z"}
    huff("-rd", "--rm", "--suffix=-z", "d")
    assert huff.files() == {"d/a": TEXT}


def test_a_derived_name_gets_the_time_of_its_input(huff, tmp_path):
    in_2020 = 1_580_000_000_123_456_000
    huff.add_files({"a": TEXT})
    os.utime(tmp_path / "a", ns=(in_2020, in_2020))
    huff("--rm", "a")
    huff("-d", "a.huff")
    huff("a", "-o", "named")
    times = [(tmp_path / name).stat().st_mtime_ns for name in ("a.huff", "a", "named")]
    assert times[0] == times[1] == in_2020 < times[2]


def test_walks_folders_and_takes_only_what_fits(huff, tmp_path):
    huff.add_files({"d/a": TEXT, "d/e/.b": b"", "outside/c": b"c"})
    (tmp_path / "d/link").symlink_to("../outside")
    os.mkfifo(tmp_path / "d/fifo")
    assert "-r takes" in huff.run("d", status=1)[1]
    assert huff.run("-r", "--rm", "d")[1] == ("huff: d/fifo is no regular file; skipped\n"
                                              "huff: d/link is a symbolic link; skipped\n")
    huff("-rq", "d")
    assert set(huff.files()) == {"d/a.huff", "d/e/.b.huff", "outside/c"}
    huff.add_files({"d/plain": b"p"})
    huff("-rqt", "d")
    huff("-rqd", "--rm", "d")
    assert huff.files() == {"d/a": TEXT, "d/e/.b": b"", "d/plain": b"p", "outside/c": b"c"}


def test_a_fifo_gets_no_derived_name(huff, tmp_path):
    os.mkfifo(tmp_path / "fifo")
    assert "no regular file" in huff.run("fifo", status=1)[1]


def test_testing_names_each_bad_file_and_writes_nothing(huff):
    packed = huff(data=TEXT)
    before = huff.add_files({"cut": packed[:-1], "good": packed, "a\x1b[2J": b"plain"})
    assert huff("-t", "good") == huff("-t", data=packed) == b""
    output, messages = huff.run("-t", "--rm", "cut", "good", "a\x1b[2J", status=1)
    assert [line.split(": ")[1] for line in messages.splitlines()] == ["cut", "a?[2J"]
    assert (output, huff.files()) == (b"", before)


def test_the_last_level_holds_in_any_spelling(huff):
    by_level = [huff("--level", str(level), data=TEXT) for level in range(10)]
    assert [huff(f"-c{level}", data=TEXT) for level in range(10)] == by_level
    assert huff(data=TEXT) == by_level[3]
    assert huff("--level", "9", "-0", data=TEXT) == by_level[0]
    assert huff("-9", "--level=0", data=TEXT) == by_level[0]


def test_stats_takes_files(huff):
    huff.add_files({"a": skewed(1000)})
    assert json.loads(huff("stats", "a"))["original_bytes"] == 1000
    assert set(huff.files()) == {"a"}


def test_verbose_names_each_of_many_files(huff):
    huff.add_files({"a": b"1", "b": b"22"})
    lines = huff.run("-v", "a", "b")[1].splitlines()
    assert lines[::4] == ["a:", "b:"] and lines[5] == "Uncompressed file size: 2 bytes"
