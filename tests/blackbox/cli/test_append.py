"""huff append, and huff grep -r on what it writes."""

import gzip
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

GOLDEN = Path(__file__).parents[2] / "golden/archive"
LINES = b"".join(b"order %d is paid\n" % number for number in range(400_000))


def stored(huff, folder="logs/shop"):
    output, messages = huff.start("grep", "-rha", "", folder).communicate()
    assert messages == b"" or b"No such file" in messages
    return output


def wait_for(huff, expected):
    deadline = time.monotonic() + 30
    while stored(huff) != expected:
        assert time.monotonic() < deadline
        time.sleep(0.02)


def sealed(huff):
    return sorted(huff.folder.glob("logs/shop/*/*.huff"))


def test_stores_its_input_in_ordinary_files_that_sort_by_arrival(huff):
    huff("append", "--roll-size", "1MiB", "-1", "logs/shop/", data=LINES + b"no line feed")
    assert len(sealed(huff)) == len(huff.files()) == 2
    assert huff("-dc", *sealed(huff)) == stored(huff) == LINES + b"no line feed\n"


def test_whole_lines_outlast_a_kill_while_the_pipe_is_silent(huff):
    process = huff.start("append", "logs/shop", bufsize=0)
    process.stdin.write(b"one\ntwo\nhalf")
    wait_for(huff, b"one\ntwo\n")
    process.kill()
    process.wait()
    assert sealed(huff) == []
    huff("append", "logs/shop", data=b"")
    assert huff("-dc", *sealed(huff)) == b"one\ntwo\n" and len(huff.files()) == 1


def test_a_steady_trickle_does_not_put_the_sync_off(huff):
    process = huff.start("append", "logs/shop", bufsize=0)
    for _ in range(1000):
        process.stdin.write(b"tick\n")
        time.sleep(0.02)
        if stored(huff):
            return
    pytest.fail("nothing was stored")


@pytest.mark.parametrize("rest, message", [(b"", b""), (b"half", b"whose 4 bytes are not stored")])
def test_sigterm_stores_what_lies_in_the_pipe_and_seals(huff, rest, message):
    process = huff.start("append", "logs/shop", bufsize=0)
    process.stdin.write(b"one\n")
    wait_for(huff, b"one\n")
    process.send_signal(signal.SIGSTOP)
    process.stdin.write(b"two\n" * 10_000 + rest)
    process.terminate()
    process.send_signal(signal.SIGCONT)
    assert process.wait(30) == 0
    messages = process.stderr.read()
    assert message in messages and bool(messages) == bool(message)
    assert huff("-dc", *sealed(huff)) == b"one\n" + b"two\n" * 10_000 and len(huff.files()) == 1


def test_follows_a_log_through_its_rotation_under_tail(huff):
    huff.add_files({"app.log": b"old\n"})
    with subprocess.Popen(["tail", "-F", "-s", "0.05", "app.log"], cwd=huff.folder,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as tail:
        try:
            process = huff.start("append", "logs/shop", stdin=tail.stdout)
            wait_for(huff, b"old\n")
            (huff.folder / "app.log").rename(huff.folder / "app.log.1")
            huff.add_files({"app.log": b"new\n"})
            wait_for(huff, b"old\nnew\n")
        finally:
            tail.kill()
    assert process.wait(30) == 0 and huff("-dc", *sealed(huff)) == b"old\nnew\n"


def test_a_line_longer_than_a_batch_is_stored_only_once_it_ends(huff):
    line = b"long " * 2_000_000
    process = huff.start("append", "-1", "logs/shop")
    process.stdin.write(b"one\n" + line)
    process.stdin.flush()
    wait_for(huff, b"one\n")
    time.sleep(0.5)
    assert stored(huff) == b"one\n"
    assert process.communicate(b"\ntwo\n") == (b"", b"")
    assert stored(huff) == b"one\n" + line + b"\ntwo\n"


def test_says_how_much_is_stored_when_the_disk_refuses(huff):
    noise = os.urandom(3 << 20).hex("\n", 32).encode() + b"\n"
    huff.add_files({"noise": noise})
    with open(huff.folder / "noise", "rb") as source:
        _, messages = huff.run(
            "append", "-0", "logs/shop", stdin=source, status=1,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3 << 20, 3 << 20)))
    kept = stored(huff)
    assert kept and noise.startswith(kept)
    assert f"File too large; the first {len(kept)} bytes of the input are stored" in messages


def test_keep_expires_only_the_named_archive(huff):
    for name in ["shop", "other"]:
        huff("append", f"logs/{name}", data=b"old\n")
    huff("append", "--keep", "3650d", "logs/shop", data=b"")
    assert stored(huff) == b"old\n"
    huff("append", "--keep", "1ms", "logs/shop", data=b"")
    assert stored(huff) == b"" and stored(huff, "logs/other") == b"old\n"


@pytest.mark.parametrize("arguments, status, message", [
    ([], 2, "one DIR/NAME"), (["logs/shop", "app.log"], 2, "one DIR/NAME"),
    (["logs/.."], 2, "1 to 64 characters"), (["/"], 2, "1 to 64 characters"),
    (["--keep", "0", "logs/shop"], 2, "--keep takes times"),
    (["--roll-time", "15", "logs/shop"], 2, "--roll-time takes times"),
    (["--roll-size", "0", "logs/shop"], 2, "--roll-size"), (["-10", "logs/shop"], 2, "level"),
    (["/dev/null/shop"], 1, "Not a directory"), (["logs/shop"], 1, "is compressed")])
def test_refuses(huff, arguments, status, message):
    assert message in huff.run("append", *arguments, data=gzip.compress(b"a\n"), status=status)[1]
    assert huff.files() == {}


def test_refuses_utf16(huff):
    assert "iconv" in huff.run("append", "shop", data="a\r\n".encode("utf-16"), status=1)[1]
    assert huff.files() == {}


@pytest.mark.parametrize("flags", [["--rm"], ["--from", "auto", "--rm"], ["-t"], ["-dc"]])
def test_a_walk_leaves_journals_alone_and_says_so(huff, flags):
    shutil.copytree(GOLDEN / "shop", huff.folder / "shop")
    before = huff.files()
    assert "an archive's journal" in huff.run("-r", *flags, ".")[1]
    assert huff.files() == before


@pytest.mark.parametrize("folder", [["."], ["shop"], ["shop//"], ["./shop/../shop"], []])
def test_grep_gives_each_line_once_where_a_journal_and_its_sealed_file_both_exist(huff, folder):
    shutil.copytree(GOLDEN / "shop", huff.folder / "shop")
    huff.add_files({"shop/notes": b"order=none\n"})
    expected = (GOLDEN / "shop.txt").read_bytes() + b"order=none\n"
    assert huff("grep", "-rh", "order=", *folder) == expected
    journals = huff.files()
    huff("append", "shop", data=b"")
    huff.add_files(journals)
    assert len(huff.files()) == 4
    assert huff("grep", "-rh", "order=", *folder) == expected
    for name in huff("grep", "-rl", "order=", *folder).decode().splitlines():
        assert (huff.folder / name).is_file() and name.startswith(folder[0] if folder else "shop/")
