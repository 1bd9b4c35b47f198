"""What every port must do: give the bytes and the errors of this machine's huff."""

import functools
import math
import os
import random
import re
import struct
import subprocess
from pathlib import Path

import pytest

from loadtest.paths import BUILD, ROOT

MIB = 1 << 20
GOLDEN = sorted((ROOT / "tests/golden").glob("native-*/*/*.huff"))
VALID = [path for path in GOLDEN if path.parent.name == "valid"]
INVALID = [path for path in GOLDEN if path.parent.name != "valid"]
# One file needs both dictionaries, and a port is given one.
PATCHES = sorted(path for path in (ROOT / "tests/golden/dictionary/valid").glob("*.huff")
                 if path.stem != "joined")


class Refused(Exception):
    """Its argument is the error's code."""


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, timeout=900, **options)
    assert result.returncode == 0, (result.stdout + result.stderr).decode(errors="replace")
    return result.stdout


def huff_encode(data, *flags):
    return run(BUILD / "huff", "encode", *flags, input=data)


@functools.cache
def log_lines(size):
    choices = random.Random(size)
    lines = (f'{{"id":{i},"user":"u{choices.randrange(500)}","ms":{choices.random():.3f}}}\n'
             for i in range(size // 30 + 1))
    return "".join(lines).encode()[:size]


def walk(code, scale):
    steps = random.Random(1)
    values = [5000]
    while len(values) < 40_000:
        values.append(values[-1] + steps.randint(-9, 9))
    return struct.pack(f"<{len(values)}{code}", *map(scale, values))


def with_odd_floats(code):
    """Decimals among values whose arithmetic differs between CPUs, and among random bits."""
    choices = random.Random(2)
    odd = [0.0, -0.0, math.inf, -math.inf, math.nan, -math.nan, 1e-40, 5e-324, 2.0 ** 63, -3e38]
    data = bytearray(walk(code, lambda value: choices.choice(odd) if value % 97 == 0 else
                          value / 100))
    for start in range(0, len(data), 4000):
        data[start:start + 8] = choices.randbytes(6) + choices.choice([b"\xf3\x7f", b"\x85\xff"])
    return bytes(data)


SAMPLES = {
    "empty": lambda: b"",
    "short": lambda: log_lines(200),
    "segments": lambda: log_lines(MIB + 70_001),
    "noise": lambda: random.Random(0).randbytes(100_003),
    "int16": lambda: walk("h", int),
    "decimals": lambda: walk("d", lambda value: value / 100),
    "odd-float32": lambda: with_odd_floats("f"),
    "odd-float64": lambda: with_odd_floats("d"),
}
if TEST_DATA := os.environ.get("HUFF_TEST_DATA"):
    SAMPLES |= {path.name: path.read_bytes for folder in ("corpus", "text", "numbers")
                for path in sorted(Path(TEST_DATA, folder).glob("*")) if path.suffix != ".md"}


def false_claim():
    """Sound headers that claim 2 TiB, over payloads of which not even the first decodes."""
    stream = bytearray(huff_encode(bytes(64 * MIB), "-1"))
    first_payload_at = 17
    stream[first_payload_at + 6] ^= 1
    return bytes(stream) * (1 << 15)


def bomb():
    """Some kilobytes that really decode to 1 GiB."""
    return huff_encode(bytes(16 * MIB)) * 64


def manual_examples(language):
    page = (ROOT / "docs/languages.md").read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.DOTALL | re.MULTILINE)


def golden_name(path):
    return "/".join(path.parts[-3:])


class Agreement:
    """A subclass has encode(data, level, dictionary=None) and decode(packed, dictionary=None),
    which raises Refused. A dictionary is given as its bytes, and the default level as None."""

    @pytest.mark.parametrize("level", [0, 1, 9])
    @pytest.mark.parametrize("sample", SAMPLES)
    def test_writes_the_same_bytes_and_reads_them(self, sample, level):
        data = SAMPLES[sample]()
        packed = huff_encode(data, "--level", str(level))
        # Apart from the assert, which would print both.
        is_same, is_restored = self.encode(data, level) == packed, self.decode(packed) == data
        assert is_same and is_restored

    def test_writes_level_3_if_none_is_named(self):
        data = log_lines(100_000)
        assert self.encode(data, None) == huff_encode(data, "-3") != huff_encode(data, "-2")

    @pytest.mark.parametrize("level", range(2, 10))
    def test_agrees_at_each_level(self, level):
        # Levels 3 and 9 get more than one of their large segments.
        data = log_lines(9 * MIB if level in (3, 9) else 300_000)
        packed = huff_encode(data, "--level", str(level))
        is_same, is_restored = self.encode(data, level) == packed, self.decode(packed) == data
        assert is_same and is_restored

    @pytest.mark.parametrize("level", [1, 3, 9])
    @pytest.mark.parametrize("base_size, size", [(1, 99), (30_000, 200), (2 * MIB, MIB + 999)])
    def test_agrees_with_a_dictionary(self, tmp_path, base_size, size, level):
        base = log_lines(base_size)
        data = b"changed" + base[-size:]
        (tmp_path / "base").write_bytes(base)
        packed = huff_encode(data, "--level", str(level), "--dictionary", tmp_path / "base")
        is_same = self.encode(data, level, base) == packed
        is_restored = self.decode(packed, base) == data
        assert is_same and is_restored

    @pytest.mark.parametrize("other", [None, b"another dictionary"])
    def test_refuses_data_without_its_dictionary(self, other):
        with pytest.raises(Refused, match="^unknown_dictionary$"):
            self.decode(self.encode(log_lines(200), 1, log_lines(999)), other)

    @pytest.mark.skipif(not TEST_DATA, reason="HUFF_TEST_DATA is not set")
    def test_the_public_files_are_among_the_samples(self):
        assert {"lcet10.txt", "quakes_2016.csv", "pixels.rgb"} <= SAMPLES.keys()

    @pytest.mark.parametrize("path", VALID, ids=golden_name)
    def test_reads_a_golden_file(self, path):
        is_restored = self.decode(path.read_bytes()) == path.with_suffix(".plain").read_bytes()
        assert is_restored

    @pytest.mark.parametrize("path", PATCHES, ids=golden_name)
    def test_reads_a_golden_file_with_its_dictionary(self, path):
        packed = path.read_bytes()
        base, trained = ((path.parents[1] / name).read_bytes()
                         for name in ("base.dict", "trained.dict"))
        dictionary = trained if trained[4:8] in packed[6:12] else base  # By its ID.
        assert self.decode(packed, dictionary) == path.with_suffix(".plain").read_bytes()

    @pytest.mark.parametrize("path", INVALID, ids=golden_name)
    def test_refuses_an_invalid_golden_file(self, path):
        with pytest.raises(Refused, match=f"^{path.parent.name}$"):
            self.decode(path.read_bytes())
