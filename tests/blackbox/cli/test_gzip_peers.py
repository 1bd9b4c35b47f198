"""Other programs read huff's gzip, and huff reads theirs."""

import gzip
import shutil
import subprocess

import pytest

from harness.inputs import MIB, noise, skewed

INPUTS = {
    "empty": b"",
    "short": b"one two oatmeal",
    "run": bytes(MIB),
    "whole window": (noise(500) + bytes(32768 - 500)) * 4,
    "every length": b"".join(noise(length) + bytes(length) for length in range(600)),
    "mixed": skewed(200000) + noise(200000) + skewed(3000) * 100,
}
NODE_GUNZIP = "process.stdin.pipe(require('zlib').createGunzip()).pipe(process.stdout)"

each_input = pytest.mark.parametrize("plain", INPUTS.values(), ids=INPUTS)
each_level = pytest.mark.parametrize("level", ["0", "1", "6", "9"])


def filtered(command, data):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


@each_input
@each_level
def test_gzip_and_python_read_the_output(huff, plain, level):
    packed = huff("encode", "--format", "gzip", "--level", level, data=plain)
    assert filtered(["gzip", "-d"], packed) == plain
    assert gzip.decompress(packed) == plain


@each_input
@each_level
@pytest.mark.skipif(not shutil.which("libdeflate-gunzip"), reason="libdeflate is not installed")
def test_libdeflate_reads_the_output(huff, tmp_path, plain, level):
    path = tmp_path / "packed.gz"
    path.write_bytes(huff("encode", "--format", "gzip", "--level", level, data=plain))
    assert filtered(["libdeflate-gunzip", "-c", path], b"") == plain


@each_input
@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
def test_node_reads_the_output(huff, plain):
    packed = huff("encode", "--format", "gzip", data=plain)
    assert filtered(["node", "-e", NODE_GUNZIP], packed) == plain


@each_input
def test_reads_the_files_of_gzip_alone_and_joined(huff, tmp_path, plain):
    path = tmp_path / "a name for the header"
    path.write_bytes(plain)
    members = [filtered(["gzip", level, "-c", path], b"") for level in ["-1", "-9"]]
    members.append(huff("encode", "--format", "gzip", data=plain))
    for member in members:
        assert huff("decode", data=member) == plain
    assert huff("decode", data=b"".join(members)) == plain * 3
