"""--recover, --tail, and a pipe that a signal ends."""

import fcntl
import gzip
import signal
import termios

import pytest

from harness.inputs import KIB, MIB, noise
from harness.server import wait_until

LINES = [b"%07d %s\n" % (number, b"x" * (number % 50)) for number in range(160_000)]
TEXT = b"".join(LINES)


def damaged(packed, offset, size):
    return packed[:offset] + bytes(size) + packed[offset + size:]


@pytest.mark.parametrize("where", ["start", "middle"])
@pytest.mark.parametrize("from_pipe", [False, True])
def test_recover_loses_only_the_segment_that_was_hit(huff, where, from_pipe):
    plain = noise(5 * MIB)
    start = 0 if where == "start" else 2 * MIB
    content = damaged(huff("-1", data=plain), start + start // 4, 4 * KIB)
    huff.add_files({"a.huff": content})
    source, data = ("-", content) if from_pipe else ("a.huff", None)
    output, messages = huff.run("-dc", "--recover", source, data=data, status=1)
    assert output == plain[:start] + plain[start + MIB:] and messages.count("\n") == 1
    assert huff.run("-t", "--recover", source, data=data, status=1) == (b"", messages)


def test_recover_writes_its_file_and_never_gives_up_the_damaged_one(huff):
    packed = huff("-1", data=TEXT)
    before = huff.add_files({"a.huff": damaged(packed, len(packed) // 2, 8), "b.huff": packed})
    assert "--recover" in huff.run("-t", "a.huff", status=1)[1]
    assert "not replaced" in huff.run("-df", "--recover", "a.huff", "-o", "a.huff", status=1)[1]
    assert "is kept" in huff.run("-df", "--recover", "--rm", *before, status=1)[1]
    files = huff.files()
    assert set(files) == {"a", "a.huff", "b"} and files["a.huff"] == before["a.huff"]
    assert files["b"] == TEXT and len(TEXT) - MIB <= len(files["a"]) < len(TEXT)
    assert set(files["a"].splitlines(keepends=True)) < set(LINES)


def test_recover_decodes_other_formats_as_usual_and_makes_no_file_of_nothing(huff):
    huff.add_files({"a.gz": gzip.compress(b"text"), "b.huff": noise(KIB)})
    huff.run("-d", "--recover", "a.gz", "b.huff", status=1)
    assert set(huff.files()) == {"a", "a.gz", "b.huff"} and huff.files()["a"] == b"text"


@pytest.mark.parametrize("format_name", ["native", "gzip", "plain"])
@pytest.mark.parametrize("lines", [[], [b"\n"], [*LINES, b"\n", b"no line feed"], LINES],
                         ids=["empty", "blank", "unfinished", "long"])
def test_tail_gives_the_last_lines(huff, format_name, lines):
    content = b"".join(lines)
    if format_name != "plain":
        content = huff("-1", "--format", format_name, data=content)
    huff.add_files({"a": content})
    for count in (0, 1, 2, 70_000, 10**15):
        expected = b"".join(lines[-count:] if count else [])
        assert huff("-dcf", "--tail", str(count), "a") == expected
        assert huff("-dcf", "--tail", str(count), data=content) == expected


def test_tail_decodes_no_earlier_segment(huff):
    huff.add_files({"a": damaged(huff("-1", data=TEXT), 100, 8)})
    assert huff("-dc", "--tail", "2", "a") == b"".join(LINES[-2:])


@pytest.mark.parametrize("arguments", [
    ["--tail", "1"], ["--recover"], ["-d", "--tail", "1"], ["-dc", "--tail", "-1"],
    ["-d", "--rm", "--tail", "1", "-o", "out"], ["-t", "--tail", "1"], ["-l", "--recover"],
    ["-dc", "--recover", "--range", "0:1"]], ids=" ".join)
def test_both_refuse_what_makes_no_sense(huff, arguments):
    before = huff.add_files({"a.huff": huff(data=b"text")})
    huff.run(*arguments, "a.huff", status=2)
    assert huff.files() == before


def stop_after(huff, data, number, *arguments):
    """Returns what huff has written when a signal ends it while its input is still open."""
    with open(huff.folder / "out", "wb") as output:
        process = huff.start(*arguments, stdout=output,
                             preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
    process.stdin.write(data)
    process.stdin.flush()
    wait_until(lambda: fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4)) == bytes(4))
    process.send_signal(number)
    assert process.wait() == -number
    return huff.files()["out"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP],
                         ids=lambda each: each.name)
@pytest.mark.parametrize("size", [1, len(TEXT)])
def test_a_signal_flushes_a_pipe_and_leaves_the_stream_cut(huff, number, size):
    packed = stop_after(huff, TEXT[:size], number, "-T2")
    output, messages = huff.run("-d", data=packed, status=1)
    assert output == TEXT[:size] and "cut" in messages


@pytest.mark.parametrize("name", ["gzip", "zstd", "brotli"])
def test_a_signal_flushes_other_formats_and_conversions(huff, name):
    packed = stop_after(huff, gzip.compress(TEXT[:MIB]), signal.SIGTERM, "--from", "auto",
                        "--format", name)
    assert huff.run("-d", "--format", name, data=packed, status=1)[0] == TEXT[:MIB]


def test_recover_reads_a_stream_that_follows_a_cut_one(huff):
    joined = stop_after(huff, b"before\n", signal.SIGTERM) + huff(data=b"after\n")
    assert "--recover" in huff.run("-d", data=joined, status=1)[1]
    assert huff.run("-d", "--recover", data=joined, status=1)[0] == b"before\nafter\n"
