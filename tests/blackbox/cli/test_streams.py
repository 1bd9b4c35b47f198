"""Descriptors, holes, and what follows the data."""

import gzip
import random
import socket

import pytest

from harness.inputs import KIB, MIB, noise

NUMBERS = b"".join(b"%d\n" % number for number in range(1, 5001))


@pytest.mark.parametrize("tail", [b"\n", b"\r\n", b"\n\0\0"])
def test_line_ends_after_gzip_data_are_ignored(huff, tail):
    assert huff("decode", data=gzip.compress(NUMBERS) + tail) == NUMBERS


@pytest.mark.parametrize("format_name", ["native", "gzip"])
@pytest.mark.parametrize("copies", [1, 200])
def test_other_trailing_bytes_fail_after_all_verified_data(huff, format_name, copies):
    packed = huff("encode", "--format", format_name, data=NUMBERS * copies)
    huff.add_files({"a": packed + b"\nrubbish"})
    output, messages = huff.run("decode", "-i", "a", status=1)
    assert output == NUMBERS * copies and "offset" in messages


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_a_name_for_a_descriptor_shares_its_position(huff, tmp_path, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    with open(tmp_path / "out", "wb", buffering=0) as output:
        output.write(b"start ")
        huff("decode", "-o", name, data=gzip.compress(b"data"), stdout=output)
        output.write(b" end")
    assert (tmp_path / "out").read_bytes() == b"start data end"


def test_a_name_for_a_descriptor_may_be_a_socket(huff):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        ours.sendall(gzip.compress(b"data"))
        ours.shutdown(socket.SHUT_WR)
        name = f"/dev/fd/{theirs.fileno()}"
        huff("decode", "-i", name, "-o", name, pass_fds=[theirs.fileno()])
        assert ours.recv(100) == b"data"


def test_a_name_for_a_closed_descriptor_is_not_one_of_huffs_own_files(huff):
    before = huff.add_files({"a": b"text"})
    assert "Bad file descriptor" in huff.run("encode", "-i", "a", "-o", "/dev/fd/3", status=1)[1]
    assert huff.files() == before


@pytest.mark.parametrize("to_stdout", [False, True])
def test_long_runs_of_zeros_become_holes(huff, tmp_path, to_stdout):
    path = tmp_path / "out"
    with open(path, "wb") as output:
        output.truncate(MIB)
    if path.stat().st_blocks != 0:
        pytest.skip("this file system has no holes")
    plain = bytes(8 * MIB + 5) + b"island" + bytes(8 * MIB)
    with open(path, "wb") as output:
        huff("decode", "-o", "-" if to_stdout else "out", stdout=output,
             data=huff("encode", data=plain))
    assert path.read_bytes() == plain
    assert path.stat().st_blocks * 512 <= 256 * KIB


@pytest.mark.parametrize("mode", ["wb", "ab", "r+b"])
def test_holes_leave_every_byte_right_wherever_the_output_stands(huff, tmp_path, mode):
    chance = random.Random(1)
    sizes = [0, 1, 4095, 4096, 16 * KIB, 20 * KIB + 1, 600 * KIB]
    plain = b"".join(noise(chance.choice(sizes[:-1])) + bytes(chance.choice(sizes))
                     for _ in range(60)) + bytes(MIB)
    huff.add_files({"a": huff("encode", data=plain), "out": b"\xff" * MIB})
    with open(tmp_path / "out", mode, buffering=0) as output:
        output.write(b"start")
        huff("-dc", "a", "a", stdout=output)
        output.write(b"end")
    earlier = b"\xff" * MIB if mode == "ab" else b""
    assert (tmp_path / "out").read_bytes() == earlier + b"start" + plain * 2 + b"end"
