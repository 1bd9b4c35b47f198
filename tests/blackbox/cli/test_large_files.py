"""Ranges, listings and threads: what huff offers for files of many segments."""

import os
import re
import select
from pathlib import Path

import pytest

from harness.inputs import KIB, MIB, noise, skewed

PLAIN = skewed(5 * MIB + 7)
RANGES = [(0, 0), (0, 1), (12345, 4 * KIB), (MIB - 1, 2), (MIB, MIB), (100, 4 * MIB),
          (len(PLAIN) - 3, 100), (len(PLAIN), 1), (2**40, 1), (5, 2**64 - 1)]


def run_counting_reads(huff, *arguments):
    """The output of a run, and the bytes that its system calls read."""
    process = huff.start(*arguments)
    output = process.stdout.read()
    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
    counters = Path(f"/proc/{process.pid}/io").read_text()
    assert process.wait() == 0
    return output, int(re.search(r"rchar: (\d+)", counters)[1])


@pytest.mark.parametrize("options", [["-0"], ["-1"], ["--format", "gzip"]])
def test_a_range_gives_what_there_is_from_a_file_and_from_a_pipe(huff, options):
    packed = huff(*options, data=PLAIN)
    huff.add_files({"a": packed})
    for start, length in RANGES:
        flags = ["--range", f"{start}:{length}"]
        assert huff("-dc", *flags, "a") == PLAIN[start:start + length]
        assert huff("decode", *flags, data=packed) == PLAIN[start:start + length]


def test_a_range_takes_units_and_an_open_end(huff):
    packed = huff(data=PLAIN)
    assert huff("-d", "--range", "2MiB:4kib", data=packed) == PLAIN[2 * MIB:2 * MIB + 4 * KIB]
    assert huff("-d", "--range=010:1GiB", data=packed) == PLAIN[10:]
    assert huff("-d", "--range", "5M:", data=packed) == PLAIN[5 * MIB:]


def test_a_range_spans_joined_streams_from_where_its_input_stands(huff, tmp_path):
    huff.add_files({"a": b"skip" + huff("-0", data=b"one two ") + huff(data=b"oatmeal")})
    with open(tmp_path / "a", "rb", buffering=0) as file:
        file.read(4)
        assert huff("-d", "--range", "4:7", stdin=file) == b"two oat"


def test_a_range_keeps_the_recorded_permissions(huff, tmp_path):
    huff.add_files({"a": b"secret"})
    (tmp_path / "a").chmod(0o600)
    huff("-d", "--range", "1:2", "-o", "part", data=huff("-c", "a"), umask=0)
    assert (tmp_path / "part").stat().st_mode & 0o777 == 0o600


def test_a_range_and_a_listing_read_little_of_a_file(huff):
    huff.add_files({"a": huff(data=noise(MIB) * 40)})
    output, read_bytes = run_counting_reads(huff, "-dc", "--range", "39MiB:4KiB", "a")
    assert output == noise(MIB)[:4 * KIB] and read_bytes < 2 * MIB
    output, read_bytes = run_counting_reads(huff, "-l", "a")
    assert str(40 * MIB).encode() in output and read_bytes < MIB


@pytest.mark.parametrize("from_pipe", [False, True])
def test_a_damaged_segment_fails_just_the_ranges_that_touch_it(huff, from_pipe):
    plain = noise(5 * MIB)
    packed = bytearray(huff("-1", data=plain))
    packed[len(packed) // 2] ^= 1
    huff.add_files({"a": packed})
    source, data = ("-", packed) if from_pipe else ("a", None)
    for start, length, status in [(0, 2 * MIB, 0), (3 * MIB, 2 * MIB, 0), (2 * MIB - 1, 2, 1),
                                  (2 * MIB + MIB // 2, 1, 1), (3 * MIB - 1, 2, 1)]:
        output, messages = huff.run("-dc", "--range", f"{start}:{length}", source, data=data,
                                    status=status)
        assert output == plain[start:start + length if status == 0 else max(start, 2 * MIB)]
        assert ("damaged" in messages) == (status == 1)


def test_a_range_past_a_cut_is_an_error(huff):
    huff.add_files({"a": huff(data=PLAIN)[:MIB]})
    assert "cut off" in huff.run("-dc", "--range", "5MiB:1", "a", status=1)[1]
    assert "cut off" in huff.run("-l", "a", status=1)[1]


def test_lists_each_file_and_the_total(huff):
    files = huff.add_files({"a.huff": huff(data=PLAIN), "b.gz": huff("--format=gzip", data=b"x")})
    sizes = [len(content) for content in files.values()]
    output, messages = huff.run("-l", "a.huff", "absent", "b.gz", status=1)
    assert [line.split() for line in output.decode().splitlines()] == [
        ["format", "compressed", "original", "saving", "name"],
        *([kind, str(size), str(original), f"{100 - 100 * size / original:.2f}%", *name.split()]
          for kind, size, original, name in [
              ("native", sizes[0], len(PLAIN), "a.huff"), ("gzip", sizes[1], 1, "b.gz"),
              ("total", sum(sizes), len(PLAIN) + 1, "2 files")])]
    assert "absent" in messages
    assert huff("-l", data=files["a.huff"]).split()[5:9] == output.split()[5:9]


def test_a_verbose_listing_shows_what_each_model_coded(huff):
    packed = huff(data=noise(MIB)) + huff("-0", data=skewed(3 * MIB))
    total, *models = (line.split() for line in huff("-lv", data=packed).decode().splitlines()[1:])
    assert total[:3] == ["native", str(len(packed)), str(4 * MIB)]
    assert [(row[0], int(row[2]), row[4]) for row in models] == [
        ("huffman", 3 * MIB, "75.0%"), ("stored", MIB, "25.0%")]


@pytest.mark.parametrize("level", ["-0", "-1", "-5"])
def test_the_thread_count_changes_no_byte(huff, level):
    packed = huff(level, "-T1", data=PLAIN)
    for flags in (["-T0"], ["-T", "2"], ["--threads", "5"]):
        assert huff(level, *flags, data=PLAIN) == packed
        assert huff("-d", *flags, data=packed) == PLAIN


def test_only_a_large_input_starts_threads(huff, strace):
    huff.add_files({"small": PLAIN[:200 * KIB], "large": PLAIN})
    log = strace("-e", "trace=clone,clone3")
    for name, is_threaded in [("small", False), ("large", True)]:
        for arguments in ([name], ["-t", name + ".huff"]):
            huff("-T2", *arguments)
            assert ("clone" in log.read_text()) == is_threaded


def test_threads_hold_nothing_back_while_the_input_pauses(huff):
    process = huff.start("-d", "-T4", bufsize=0)
    process.stdin.write(huff(data=bytes(3 * MIB)))
    received = 0
    while received < 3 * MIB and select.select([process.stdout], [], [], 60)[0]:
        received += len(os.read(process.stdout.fileno(), MIB))
    assert received == 3 * MIB


def test_stats_gives_the_sizes_at_a_level(huff):
    text = b"".join(b"line %d of a log\n" % number for number in range(5000))
    for level in ("-0", "-1", "-9"):
        for name in ("native", "gzip"):
            size = len(huff(level, "--format", name, data=text))
            messages = huff.run("stats", "-v", level, "--format", name, data=text)[1]
            assert f"Compressed file size: {size} bytes" in messages


def test_takes_records_of_3_to_64_bytes_above_level_0(huff):
    for element in ("3", "64"):
        assert huff("-d", data=huff("--element", element, data=PLAIN[:MIB])) == PLAIN[:MIB]
    assert "auto, 1, 2, 4, 8" in huff.run("-0", "--element", "3", status=2)[1]
