"""--from, and files that are compressed already."""

import bz2
import gzip
import lzma
import os
import signal
import subprocess

import pytest

from harness.inputs import MIB, log_lines, noise

TEXT = log_lines(60_000)
IN_2020 = 1_580_000_000_123_456_000
FOREIGN = {"xz": lzma.compress(TEXT), "bzip2": bz2.compress(TEXT),
           "lz4": b"\x04\x22\x4d\x18\x64\x40\xa7\0\0\0\0\x05\x5d\xcc\x02"}


def tool(*command, data):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


def flipped(data, offset):
    return data[:offset] + bytes([data[offset] ^ 4]) + data[offset + 1:]


@pytest.mark.parametrize("name", ["a.gz", "a.huff", "a.ZST", "a.zstd", "a.br", "a.tgz", "a.xz"])
def test_a_compressed_suffix_is_left_alone_unless_the_user_insists(huff, name):
    before = huff.add_files({name: b"bytes"})
    assert "--from" in huff.run("--rm", name, status=1)[1]
    assert huff.files() == before
    huff("-f", name)
    huff(name, "-o", "out")
    assert huff("-dc", name + ".huff", "out", "-", data=huff("-c", name)) == b"bytes" * 3


def test_a_walk_only_counts_compressed_files(huff):
    old = huff.add_files({"d/a.log.1.gz": gzip.compress(TEXT), "d/b.xz": FOREIGN["xz"]})
    huff.add_files({"d/a.log": TEXT})
    [message] = huff.run("-r", "--rm", "d")[1].splitlines()
    assert "2" in message and "--from" in message
    assert set(huff.files()) == {*old, "d/a.log.huff"}
    assert "d/b.xz" in huff.run("-rdc", "d")[1]


@pytest.mark.parametrize("threads", ["-T1", "-T3"])
def test_a_tree_goes_there_and_back_with_its_bytes_times_and_permissions(huff, tmp_path, threads):
    large = noise(9 * MIB)
    files = huff.add_files({
        "d/a.log": TEXT, "d/a.log.1.gz": gzip.compress(TEXT) * 2, "d/empty": b"",
        "d/e/b.zst": tool("zstd", data=TEXT), "d/e/c.tgz": gzip.compress(TEXT),
        "d/e/large.zstd": tool("zstd", data=large), "d/e/unnamed": gzip.compress(TEXT),
        "d/ours.huff": huff(data=TEXT)})
    contents = {"d/a.log": TEXT, "d/a.log.1": TEXT * 2, "d/empty": b"", "d/e/b": TEXT,
                "d/e/c.tar": TEXT, "d/e/large": large, "d/e/unnamed": TEXT, "d/ours": TEXT}
    for number, name in enumerate(files):
        (tmp_path / name).chmod(0o640 + number)
        os.utime(tmp_path / name, ns=(IN_2020, IN_2020 + number))
    for flags, suffix in (([], ".huff"), (["--format", "zstd"], ".zst")):
        for _ in range(2):
            huff("-r", "--rm", "--from", "auto", threads, *flags, "d")
        assert set(huff.files()) == {name + suffix for name in contents}
        for number, (name, content) in enumerate(contents.items()):
            status = (tmp_path / (name + suffix)).stat()
            assert (status.st_mode & 0o777, status.st_mtime_ns) == (0o640 + number,
                                                                    IN_2020 + number)
            assert huff("-dc", name + suffix) == content


@pytest.mark.parametrize("name", ["native", "gzip", "zstd", "brotli", "postorder", "counts"])
def test_a_conversion_gives_what_compressing_the_original_gives(huff, name):
    assert huff("--from", name, data=huff("--format", name, data=TEXT)) == huff(data=TEXT)


def test_large_segments_convert_without_a_temporary_folder(huff):
    plain = noise(MIB) * 20
    huff.add_files({"a.huff": huff("-6", data=plain)})
    huff("--rm", "--from", "auto", "--format", "zstd", "a.huff", env={"TMPDIR": "absent"})
    assert huff("-dc", "a.zst") == plain


def test_a_named_format_takes_only_its_own_files(huff):
    huff.add_files({"d/a.gz": gzip.compress(TEXT), "d/b": TEXT, "d/c.zst": tool("zstd", data=TEXT)})
    for name in ("d/b", "d/c.zst"):
        assert "gzip magic" in huff.run("--from", "gzip", name, status=1)[1]
    huff("-r", "--rm", "--from", "gzip", "d")
    assert set(huff.files()) == {"d/a.huff", "d/b", "d/c.zst"}


@pytest.mark.parametrize("name, content", [
    ("a.gz", gzip.compress(TEXT)[:-1]), ("a.gz", flipped(gzip.compress(TEXT), 500)),
    ("a.gz", flipped(gzip.compress(TEXT), 0)), ("a.gz", b""), ("a.xz", FOREIGN["xz"]),
    ("a", FOREIGN["bzip2"])], ids=["cut", "flipped", "magic", "empty", "xz", "bzip2"])
def test_what_cannot_be_decoded_gets_no_output(huff, name, content):
    huff.add_files({"d/" + name: content, "d/z": TEXT})
    assert f"d/{name}: " in huff.run("-r", "--rm", "--from", "auto", "d", status=1)[1]
    assert set(huff.files()) == {"d/" + name, "d/z.huff"}


@pytest.mark.parametrize("force", [[], ["-f"]])
def test_of_two_files_for_one_name_the_second_stays(huff, force):
    huff.add_files({"d/a": b"one", "d/a.gz": gzip.compress(b"two"), "d/b": b""})
    assert "already exists" in huff.run("-r", "--rm", "--from=auto", *force, "d", status=1)[1]
    assert huff("-dc", "d/a.huff", "d/a.gz") == b"onetwo"


def test_verbose_names_the_files_in_order_and_ends_with_a_total(huff):
    files = huff.add_files({f"d/{number:02}.gz": gzip.compress(TEXT[:60_000 >> number])
                            for number in range(12)})
    lines = huff.run("-rv", "--rm", "-T4", "--from", "auto", "d")[1].splitlines()
    assert lines[:-1:4] == [name + ":" for name in files]
    before, after = (sum(map(len, each.values())) for each in (files, huff.files()))
    assert lines[-1].startswith(f"Total: 12 converted from {before} to {after} bytes")


@pytest.mark.parametrize("call, number", [
    ("write", 1), ("fsync", 1), ("linkat", 1), ("fsync", 2), ("fsync", 3), ("?unlink,unlinkat", 1),
    ("fsync", 4)])
def test_after_kill_9_each_file_is_whole_and_a_second_run_finishes(huff, strace, call, number):
    huff.add_files({f"d/{name}.gz": gzip.compress(name.encode() + TEXT) for name in "abcd"})
    command = ["-r", "--rm", "-T2", "--from", "auto", "d"]
    strace("-e", f"inject={call}:signal=SIGKILL:when={number}")
    huff.run(*command, status=-signal.SIGKILL)
    huff.launcher = []
    assert {name[2] for name in huff.files()} == set("abcd")
    for name in huff.files():
        assert huff("-dc", name) == name[2].encode() + TEXT
    huff(*command)
    assert set(huff.files()) == {f"d/{name}.huff" for name in "abcd"}


@pytest.mark.parametrize("name, format_name", [
    ("x.gz", "gzip"), ("x.tgz", "gzip"), ("x.ZST", "zstd"), ("x.br", "brotli")])
def test_the_suffix_of_the_output_picks_the_format(huff, name, format_name):
    huff("-o", name, data=TEXT)
    assert tool(format_name, "-dc", data=huff.files()[name]) == TEXT
    huff("--format", "native", "-o", name, data=TEXT)
    assert huff.files()[name] == huff(data=TEXT)


def test_no_other_suffix_gets_native_data_by_mistake(huff):
    huff.add_files({"a": TEXT})
    huff.run("-o", "a.xz", "a", status=2)
    huff("-S", ".gz", "a")
    assert set(huff.files()) == {"a", "a.gz"} and gzip.decompress(huff.files()["a.gz"]) == TEXT


@pytest.mark.parametrize("kind", [*FOREIGN, "damaged"])
@pytest.mark.parametrize("part", [[], ["--range", "0:9"], ["--tail", "1"]], ids=" ".join)
def test_f_passes_no_compressed_data_for_plain(huff, kind, part):
    content = FOREIGN.get(kind) or flipped(huff(data=TEXT), 0)
    huff.add_files({"a": content, "b": b"plain"})
    output, messages = huff.run("-dcf", *part, "a", "b", status=1)
    assert output == b"plain" and messages.startswith("huff: a: ") and kind in messages
    assert kind in huff.run("-dcf", data=content, status=1)[1]


@pytest.mark.parametrize("name", ["a.huff", "a.gz", "a.lzma"])
def test_f_passes_nothing_whose_suffix_has_lost_its_magic(huff, name):
    huff.add_files({name: bytes(4096) + TEXT})
    output, messages = huff.run("-dcf", name, status=1)
    assert output == b"" and name in messages


def test_f_points_out_a_file_that_is_wrapped_twice(huff):
    huff.add_files({"a.gz.huff": huff(data=gzip.compress(TEXT))})
    output, messages = huff.run("-dcf", "a.gz.huff")
    assert "twice" in messages and huff("-dcf", data=output) == TEXT


def test_long_admits_a_large_zstd_window(huff):
    packed = tool("zstd", "--long=28", data=TEXT)
    assert "--long" in huff.run("-d", data=packed, status=1)[1]
    assert huff("-d", "--long", data=packed) == huff("-d", "--long=28", data=packed) == TEXT
    assert huff("--from", "auto", "--long", data=packed) == huff(data=TEXT)
    huff.run("-d", "--long=32", data=packed, status=2)
