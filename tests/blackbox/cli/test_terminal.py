"""What huff does when one of its streams is a terminal."""

import os
import pty
import re
import select
import signal
import subprocess

import pytest

from harness.inputs import KIB, MIB, noise

ERASE_LINE = b"\r\x1b[K"
PIECE_BYTES = 64 * KIB
MAX_PIECES = 1000


class Terminal:
    def __init__(self):
        self._screen, self.device = pty.openpty()
        self.shown = b""

    def shows(self, pattern, wait_seconds=30):
        """Reads until what was shown matches, or nothing more comes."""
        while not re.search(pattern, self.shown):
            if not select.select([self._screen], [], [], wait_seconds)[0]:
                return False
            self.shown += os.read(self._screen, 4096)
        return True

    def close(self):
        os.close(self._screen)
        os.close(self.device)


@pytest.fixture
def terminal():
    one = Terminal()
    yield one
    one.close()


def drag_on_until_shown(terminal, pattern, move_one_piece):
    """Keeps huff's work going slowly, so that it becomes long work on any machine."""
    for _ in range(MAX_PIECES):
        move_one_piece()
        if terminal.shows(pattern, wait_seconds=0.02):
            return
    pytest.fail(f"the terminal showed only {terminal.shown!r}")


@pytest.mark.parametrize("by_name", [False, True])
def test_compressed_bytes_are_not_written_to_a_terminal(huff, terminal, by_name):
    arguments = ["-o", os.ttyname(terminal.device)] if by_name else []
    _, messages = huff.run("encode", *arguments, stdout=terminal.device, status=2)
    assert "not written to a terminal" in messages
    assert not terminal.shows(b".", wait_seconds=0)


def test_a_bare_command_at_a_terminal_does_not_wait(huff, terminal):
    streams = {"stdin": terminal.device, "stdout": terminal.device}
    assert "not written to a terminal" in huff.run(status=2, **streams)[1]
    assert "not read from a terminal" in huff.run("-d", status=2, **streams)[1]


def test_decoded_bytes_are_written_to_a_terminal(huff, terminal):
    huff("decode", data=huff("encode", data=b"one two oatmeal"), stdout=terminal.device)
    assert terminal.shows(b"^one two oatmeal$")


def test_a_file_gets_a_bar_with_a_percentage_that_is_erased_at_the_end(huff, terminal, tmp_path):
    (tmp_path / "plain").write_bytes(noise(MIB) * 64)
    process = huff.start("encode", "-v", "-i", "plain", stderr=terminal.device)
    drag_on_until_shown(terminal, rb"\[#*-+\] \d+% [\d.]+ .iB read, [\d.]+ .iB written",
                        lambda: os.read(process.stdout.fileno(), PIECE_BYTES))
    process.communicate()
    assert terminal.shows(re.escape(ERASE_LINE) + b"Uncompressed file size: 67108864 bytes")


def test_a_pipe_gets_a_moving_bar_that_ctrl_c_erases(huff, terminal):
    process = huff.start("encode", stdout=subprocess.DEVNULL, stderr=terminal.device, bufsize=0,
                         preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    drag_on_until_shown(terminal, rb"\[-*###-*\] [\d.]+ .iB read",
                        lambda: process.stdin.write(bytes(PIECE_BYTES)))
    process.send_signal(signal.SIGINT)
    assert process.wait() == -signal.SIGINT
    assert terminal.shows(re.escape(ERASE_LINE) + b"$")
