"""What huff's commands print and return."""

import gzip
import json
import os
import signal
import subprocess

import pytest

from harness.inputs import FORMATS, MIB, bomb, noise, skewed


@pytest.mark.parametrize("format_name", FORMATS)
@pytest.mark.parametrize("size", [0, 1, 9 * MIB + 1])
def test_round_trips_through_pipes(huff, format_name, size):
    plain = skewed(size)
    packed = huff("encode", "--format", format_name, data=plain)
    assert huff("decode", "--format", format_name, data=packed) == plain


@pytest.mark.parametrize("format_name", ["native", "gzip", "postorder"])
def test_round_trips_through_files_without_naming_the_format(huff, tmp_path, format_name):
    (tmp_path / "plain").write_bytes(skewed(MIB))
    assert huff("encode", "-i", "plain", "-o", "packed", "--format", format_name.upper()) == b""
    assert huff("decode", "-i", "packed", "-o", "back") == b""
    assert set(huff.files()) == {"plain", "packed", "back"}
    assert huff.files()["back"] == skewed(MIB)


def test_a_dash_is_a_standard_stream(huff):
    assert huff("encode", "-i", "-", "-o", "-", "--format=counts", data=b"x") == bomb(1)


def test_passes_element_and_magic_on(huff):
    assert huff("encode", "--format", "postorder", "--magic", "DEADBEEF")[:4] == b"\xef\xbe\xad\xde"
    samples = bytes(byte for low in noise(50000) for byte in (low, 7))
    sizes = [len(huff("encode", "--element", element, data=samples)) for element in "12"]
    assert sizes[1] < sizes[0]


def test_verbose_prints_the_same_three_lines_in_each_command(huff):
    expected = ("Uncompressed file size: 10 bytes\nCompressed file size: 24 bytes\n"
                "Space saving: -140.00%\n")
    packed, messages = huff.run("encode", "-v", "--format", "counts", data=b"aaaabbbccd")
    assert messages == expected
    assert huff.run("decode", "-v", "--format", "counts", data=packed)[1] == expected
    assert huff.run("stats", "-v", "--format", "counts", data=b"aaaabbbccd")[1] == expected


def test_a_tiny_growth_is_no_negative_zero(huff):
    padded = gzip.compress(bytes(MIB)).ljust(MIB + 1, b"\0")
    assert huff.run("decode", "-v", data=padded)[1].endswith("Space saving: 0.00%\n")


def test_the_empty_input_has_no_saving(huff):
    assert huff.run("encode", "-v")[1].endswith("Space saving: n/a\n")
    formats = json.loads(huff("stats"))["formats"]
    assert formats["counts"] == {"compressed_bytes": 0, "space_saving": None}


def test_stats_describes_the_input_and_its_size_in_each_format(huff):
    stats = json.loads(huff("stats", data=b"aaaabbbccd"))
    formats = stats.pop("formats")
    assert [model["original_bytes"] for model in stats.pop("models")] == [10]
    assert stats == {
        "original_bytes": 10, "entropy_bits_per_byte": 1.8464, "mean_code_bits": 1.9,
        "symbols": [{"byte": 97, "count": 4, "code": "0"}, {"byte": 98, "count": 3, "code": "11"},
                    {"byte": 99, "count": 2, "code": "101"},
                    {"byte": 100, "count": 1, "code": "100"}]}
    assert formats["zstd"].pop("level") == 3
    assert list(formats) == [*FORMATS, "zstd"]
    for name, entry in formats.items():
        size = len(huff("encode", "--format", name, data=b"aaaabbbccd"))
        assert entry == {"compressed_bytes": size, "space_saving": 100 - 10 * size}


@pytest.mark.parametrize("arguments, words", [
    (["-h"], b"--format"), (["encode", "--help"], b"-o, --output"), (["--version"], b"huff 0.")])
def test_prints_help_and_version(huff, arguments, words):
    assert words in huff(*arguments)


@pytest.mark.parametrize("arguments, words", [
    (["encode", "-i", "a", "b"], "not both"),
    (["-c"], "-c and -o"),
    (["-t"], "take no -o"),
    (["encode", "-d"], "read compressed data"),
    (["-r"], "needs a folder"),
    (["--format", "postorder", "a", "b"], "only one file"),
    (["--level", "10"], "0 to 9"),
    (["-19"], "0 to 9"),
    (["-k10"], "0 to 9"),
    (["-3", "--format", "counts"], "no option 'level'"),
    (["-o", "other"], "only once"),
    (["-T", "-1"], "--threads"),
    (["--threads", "two"], "--threads"),
    (["--range", "0:1"], "-d and decode"),
    (["-d", "--rm", "--range", "0:1"], "would lose"),
    *((["-d", "--range", text], "START:LENGTH")
      for text in ["5", ":5", "1:-1", "1:2:3", "1kB:1", "0:16777216TiB"]),
    (["encode", "--quick"], "--quick"),
    (["--fast=3"], "fast"),
    (["-S", ""], "suffix"),
    (["encode", "-i"], "--input"),
    (["encode", "--format", "zip"], "native, gzip, postorder, preorder, counts"),
    (["decode", "--format", ""], "valid values"),
    (["encode", "--element", "65"], "auto, 1 to 64"),
    (["encode", "--format", "gzip", "--element", "2"], "no option 'element'"),
    (["stats", "--magic", "deadbeef"], "unknown option --magic for stats"),
])
def test_bad_usage_exits_2_and_touches_nothing(huff, arguments, words):
    output, messages = huff.run("-o", "out", *arguments, status=2)
    assert words in messages
    assert (output, huff.files()) == (b"", {})


def test_a_size_may_have_a_fraction(huff):
    packed = huff(data=noise(4096))
    assert huff("-d", "--range", "1.5KiB:1k", data=packed) == noise(4096)[1536:2560]


def test_an_unknown_cpu_path_is_bad_usage(huff):
    assert "HUFF_CPU" in huff.run("stats", env=os.environ | {"HUFF_CPU": "z80"}, status=2)[1]


@pytest.mark.parametrize("arguments, data, words", [
    (["decode"], b"plain text", "--format"),
    (["decode"], b"\xfd7zXZ\0..", "looks like an xz file"),
    (["decode"], b"\x1f\x8b\x08", "truncated"),
    (["encode", "-i", "absent"], b"", "cannot open absent: No such file"),
    (["encode", "-i", "."], b"", "cannot read .: Is a directory"),
    (["encode", "-o", "."], b"", "cannot open .: Is a directory"),
    (["encode", "-o", ""], b"", "No such file"),
    (["encode", "-o", "absent/out"], b"", "cannot open absent/out: No such file"),
    (["encode", "-o", "/dev/full"], b"", "cannot write /dev/full: No space left"),
])
def test_bad_data_or_io_exits_1_with_one_line(huff, arguments, data, words):
    messages = huff.run(*arguments, data=data, status=1)[1]
    assert messages.startswith("huff: ") and messages.count("\n") == 1
    assert words in messages


@pytest.mark.parametrize("arguments", [["encode"], ["stats"], ["-c", "a", "a"], ["-l", "a"]])
@pytest.mark.parametrize("is_ignored", [False, True])
def test_a_closed_pipe_ends_it_quietly(huff, tmp_path, arguments, is_ignored):
    (tmp_path / "a").write_bytes(gzip.compress(b"text"))
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        assert huff.run(*arguments, stdout=pipe, restore_signals=not is_ignored,
                        status=1 if is_ignored else -signal.SIGPIPE)[1] == ""


@pytest.mark.parametrize("descriptor, words", [(0, "standard input"), (1, "standard output")])
def test_a_closed_standard_stream_is_an_io_error(huff, descriptor, words):
    assert words in huff.run("encode", preexec_fn=lambda: os.close(descriptor), status=1)[1]


def test_waits_on_non_blocking_pipes(huff):
    def unblock():
        os.set_blocking(0, False)
        os.set_blocking(1, False)

    packed = huff("encode", data=noise(3 * MIB), preexec_fn=unblock)
    assert huff("decode", data=packed, preexec_fn=unblock) == noise(3 * MIB)


def test_two_passes_need_a_temporary_folder_only_for_large_inputs(huff):
    options = {"env": os.environ | {"TMPDIR": "absent"}, "stdout": subprocess.DEVNULL}
    huff("encode", "--format", "preorder", data=skewed(MIB), **options)
    _, messages = huff.run("encode", "--format", "preorder", data=bytes(9 * MIB), status=1,
                           **options)
    assert "$TMPDIR" in messages
