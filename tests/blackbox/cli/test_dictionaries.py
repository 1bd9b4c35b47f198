"""-D and `huff train`."""

import fcntl
import gzip
import os
import subprocess
import termios

import pytest

from harness.inputs import KIB, MIB, log_lines, noise
from harness.server import wait_until

OLD = noise(2 * MIB)
NEW = OLD[MIB:] + b"news" + OLD[:MIB]
SAMPLES = log_lines(100_000)


@pytest.fixture
def versions(huff):
    return huff.add_files({"old": OLD, "new": NEW})


@pytest.mark.parametrize("format_name", ["native", "zstd"])
def test_every_command_takes_the_base(huff, versions, format_name):
    huff("--patch-from=old", "--format", format_name, "-o", "patch", "new")
    assert len(huff.files()["patch"]) < len(NEW) / 10
    assert huff("-dc", "--dictionary", "old", "patch") == NEW
    assert huff("-t", "-Dold", "patch") == b""
    assert huff("-dc", "-D", "old", "--range", "1MiB:4", "patch") == b"news"
    assert str(len(NEW)) in huff("-l", "-D", "old", "patch").decode()


@pytest.mark.parametrize("dictionary", [[], ["-D", "new"]], ids=["missing", "wrong"])
def test_names_the_dictionary_that_it_needs(huff, versions, dictionary):
    huff("-D", "old", "-o", "patch", "new")
    wanted = huff("-lv", "patch").split()[-1].decode()
    for command in (["-t"], ["-dc"], ["-dc", "--range", "9:9"]):
        output, messages = huff.run(*command, *dictionary, "patch", status=1)
        assert output == b"" and wanted in messages and "-D" in messages


def test_a_pipe_is_a_dictionary_too(huff, versions):
    base = bytes(40 * MIB) + OLD
    huff.add_files({"old": base})
    huff("-D", "-", "-o", "patch", "new", data=base)
    assert huff.files()["patch"] == huff("-cD", "old", "new")
    assert huff("-dc", "-D", "/dev/stdin", "patch", data=base) == NEW


def test_a_file_is_mapped_and_not_read(huff, versions, strace):
    log = strace("-e", "trace=read,pread64,mmap")
    huff("-D", "old", "new")
    [call] = [line for line in log.read_text().splitlines() if "/old>" in line]
    assert "mmap(" in call


def test_over_4_gib_is_refused(huff, versions, tmp_path):
    os.truncate(tmp_path / "old", 4096 * MIB + 1)
    assert "old is larger than the limit of 4 GiB" in huff.run("-D", "old", "new", status=1)[1]


def shrink(path):
    os.truncate(path, 0)


def overwrite_and_hide_it(path):
    before = path.stat()
    with open(path, "r+b") as file:
        file.write(noise(2 * MIB, seed=1))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.mark.parametrize("change", [shrink, overwrite_and_hide_it])
@pytest.mark.parametrize("flags", [["-T1"], ["-T2"], ["--format", "zstd"]], ids=" ".join)
@pytest.mark.parametrize("decodes", [False, True], ids=["encode", "decode"])
def test_a_base_that_changes_in_use_is_an_error(huff, versions, tmp_path, change, flags, decodes):
    data = huff(*flags, "-D", "old", data=NEW) if decodes else NEW
    process = huff.start(*flags, *["-d"] * decodes, "-D", "old", "-o", "out")
    os.write(process.stdin.fileno(), data[:30])
    wait_until(lambda: fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4)) == bytes(4))
    change(tmp_path / "old")
    messages = process.communicate(data[30:])[1].decode()
    assert (process.returncode, set(huff.files())) == (1, {"old", "new"})
    assert "changed while it was in use" in messages and messages.count("\n") == 1


@pytest.mark.parametrize("name", ["old", "./old", "link", "-"])
def test_the_dictionary_is_left_alone_under_any_name(huff, versions, tmp_path, name):
    (tmp_path / "link").symlink_to("old")
    huff.add_files({"old2.gz": gzip.compress(OLD)})
    messages = huff.run("--rm", "--from=auto", "-D", name, "old", "old2.gz", "new", data=OLD)[1]
    assert messages.count("is left alone: it is the dictionary") == 2
    assert set(huff.files()) == {"link", "old", "old2.gz", "new.huff"}


def test_a_named_output_does_not_cost_the_dictionary(huff, versions):
    assert "is kept: it is the dictionary" in huff.run("--rm", "-D-", "old", "-oout", data=OLD)[1]
    huff.run("-D-", "old", "-o", "old", data=OLD, status=1)
    assert huff.files()["old"] == OLD


def test_no_patch_replaces_the_file_that_its_base_came_from(huff):
    before = huff.add_files({"a": NEW, "a.huff": huff(data=OLD), "plain": OLD})
    for output in ([], ["-o", "a.huff"], ["-o", "plain"]):
        messages = huff.run("-f", "--rm", "-D-", "a", *output, data=OLD, status=1)[1]
        assert "holds the dictionary" in messages
    assert huff.files() == before


def test_a_compressed_base_draws_a_warning(huff, versions):
    huff.add_files({"base": huff(data=OLD)})
    assert "is compressed" in huff.run("-D", "base", "new")[1]


@pytest.mark.parametrize("arguments, status", [
    (["-D", "old", "-o", "old", "new"], 2), (["-D", "old", "-o", "old", "new", "new"], 2),
    (["-D", "new.huff", "-f", "new"], 1), (["-D", "new", "-df", "new.huff"], 1)])
def test_no_output_replaces_the_dictionary(huff, versions, arguments, status):
    huff("new")
    before = huff.files()
    huff.run(*arguments, status=status)
    assert huff.files() == before


def test_a_restored_version_may_replace_its_base_by_name(huff, versions):
    huff("-D", "old", "new")
    huff("-d", "-D", "old", "-o", "old", "new.huff")
    assert huff.files()["old"] == NEW


@pytest.mark.parametrize("arguments, status, words", [
    (["-D", "-"], 2, "both the dictionary and an input"),
    (["-D", "old", "-0"], 2, "level 0"),
    (["-D", "old", "--format", "gzip"], 2, "dictionary"),
    (["stats", "-D", "old"], 2, "-D for stats"),
    (["-D", "absent"], 1, "cannot open absent"),
    (["--rm", "-D", "-", "new"], 1, "is empty"),
    (["-D", "."], 1, "Is a directory"),
    (["--lines"], 2, "unknown option --lines"),
    (["train", "-9"], 2, "-9 for train"),
    (["train", "--size", "big"], 2, "--size"),
    (["train", "--size", "1"], 2, "256 bytes"),
    (["train", "old", "new"], 1, "--lines"),
    (["train", "--lines", "old", "absent"], 1, "cannot open absent"),
])
def test_a_refusal_names_its_cause_and_writes_nothing(huff, versions, arguments, status, words):
    assert words in huff.run(*arguments, "-o", "out", status=status)[1]
    assert huff.files() == versions


def test_lines_and_files_train_the_same_dictionary_which_zstd_takes(huff, tmp_path):
    lines = SAMPLES.splitlines()[:300]
    huff.add_files({f"d/{number:03}": line for number, line in enumerate(lines)})
    huff("train", "--size", "1KiB", "-r", "-o", "dict", "d")
    trained = huff("train", "--size=1KiB", "--lines", "-o-", data=b"\n".join(lines))
    assert huff.files()["dict"] == trained and len(trained) <= KIB
    packed = huff("--format", "zstd", "-D", "dict", data=lines[0])
    assert len(packed) < len(lines[0])
    assert subprocess.check_output(["zstd", "-dD", tmp_path / "dict"], input=packed) == lines[0]


def test_training_decodes_its_samples_and_needs_an_output(huff):
    huff.add_files({"a": SAMPLES, "a.gz": gzip.compress(SAMPLES), "a.xz": b"\xfd7zXZ\0"})
    command = ["train", "--lines", "--size=1KiB"]
    assert huff(*command, "-o-", "a.gz") == huff(*command, "-o-", "a")
    assert "xz" in huff.run(*command, "-o-", "a", "a.xz", status=1)[1]
    assert "needs -o" in huff.run(*command, "a", status=2)[1]


def test_only_f_lets_training_replace_another_dictionary(huff):
    huff.add_files({"dict": b""})
    command = ["train", "--lines", "--size=1KiB", "-o", "dict"]
    for _ in range(2):
        huff(*command, data=SAMPLES)
    before = huff.files()
    assert "another dictionary" in huff.run(*command, data=SAMPLES.upper(), status=1)[1]
    assert huff.files() == before
    huff(*command, "-f", data=SAMPLES.upper())
    assert huff.files() != before


def test_training_spares_its_samples_and_their_secrecy(huff, tmp_path):
    huff.add_files({"a": SAMPLES})
    (tmp_path / "a").chmod(0o600)
    assert "both a sample and" in huff.run("train", "--lines", "-o", "a", "a", status=1)[1]
    huff("train", "--lines", "-o", "dict", "a")
    assert huff.files()["a"] == SAMPLES
    assert (tmp_path / "dict").stat().st_mode & 0o777 == 0o600
