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
    "mixed": skewed(200000) + noise(200000) + skewed(3000) * 100,
}
NODE_GUNZIP = "process.stdin.pipe(require('zlib').createGunzip()).pipe(process.stdout)"

each_input = pytest.mark.parametrize("plain", INPUTS.values(), ids=INPUTS)


def filtered(command, data):
    return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout


@each_input
def test_gzip_and_python_read_the_output(huff, plain):
    packed = huff("encode", "--format", "gzip", data=plain)
    assert filtered(["gzip", "-d"], packed) == plain
    assert gzip.decompress(packed) == plain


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
