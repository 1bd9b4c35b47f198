"""The cross-built huff, under emulation. The library's own tests check the codes of its errors."""

import os
import subprocess

import pytest

from agreement import INVALID, Agreement, golden_name, huff_encode, log_lines, run
from loadtest.paths import BUILD, ROOT

PROGRAM = ROOT / "build/arm64/huff"
# Without a folder of libraries, which only a static program can do without.
HUFF = ["qemu-aarch64", PROGRAM]


def on_path(cpu):
    return os.environ | {"HUFF_CPU": cpu}


class TestNeon(Agreement):
    @pytest.fixture(autouse=True)
    def place_dictionary(self, tmp_path):
        self.dictionary_path = tmp_path / "dictionary"

    def flags_for(self, dictionary):
        if dictionary is None:
            return []
        self.dictionary_path.write_bytes(dictionary)
        return ["--dictionary", self.dictionary_path]

    def encode(self, data, level, dictionary=None):
        flags = [] if level is None else ["--level", str(level)]
        return run(*HUFF, "encode", *flags, *self.flags_for(dictionary), input=data,
                   env=on_path("neon"))

    def decode(self, packed, dictionary=None):
        return run(*HUFF, "decode", *self.flags_for(dictionary), input=packed, env=on_path("neon"))

    def assert_same_refusal(self, packed, *flags):
        """huff prints no code, so its message stands for it."""
        here, there = (subprocess.run([*huff, "decode", *flags], input=packed, timeout=60,
                                      capture_output=True) for huff in ([BUILD / "huff"], HUFF))
        assert (there.returncode, there.stderr) == (1, here.stderr)

    @pytest.mark.parametrize("other", [None, b"another dictionary"])
    def test_refuses_data_without_its_dictionary(self, other):
        packed = self.encode(log_lines(200), 1, log_lines(999))
        self.assert_same_refusal(packed, *self.flags_for(other))

    @pytest.mark.parametrize("path", INVALID, ids=golden_name)
    def test_refuses_an_invalid_golden_file(self, path):
        self.assert_same_refusal(path.read_bytes())


@pytest.mark.parametrize("cpu", ["portable", "neon"])
@pytest.mark.parametrize("format", ["native", "gzip", "postorder", "preorder", "counts", "zstd",
                                    "brotli"])
def test_every_format_has_the_same_bytes(format, cpu):
    data = log_lines(300_000) + bytes(range(256))
    packed = run(*HUFF, "encode", "--format", format, input=data, env=on_path(cpu))
    assert packed == huff_encode(data, "--format", format)
    assert run(*HUFF, "decode", "--format", format, input=packed, env=on_path(cpu)) == data


def test_is_static():
    assert b"no dynamic section" in run("readelf", "--dynamic", PROGRAM,
                                        env=os.environ | {"LC_ALL": "C"})
