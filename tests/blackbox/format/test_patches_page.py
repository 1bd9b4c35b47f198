"""Holds docs/internals/native-patches.md, through the reader written from it, against the codec."""

import random
import re
import subprocess
from pathlib import Path

import pytest

import native_patches
import native_reader

ROOT = Path(__file__).parents[3]
GOLDEN = ROOT / "tests/golden/dictionary"
DICTIONARIES = [path.read_bytes() for path in GOLDEN.glob("*.dict")]


def test_the_valid_golden_files_cover_each_type():
    seen = set()
    for path in (GOLDEN / "valid").glob("*.huff"):
        content = native_reader.decode(path.read_bytes(), seen, DICTIONARIES)
        assert content == path.with_suffix(".plain").read_bytes(), path
    assert {block[0] for block in seen} >= set(native_patches.DICTIONARY_READERS)


@pytest.mark.parametrize("code", ["corrupt", "unknown_dictionary"])
def test_refuses_the_invalid_golden_files(code):
    for path in (GOLDEN / code).iterdir():
        with pytest.raises(native_reader.Refused, match=code):
            native_reader.decode(path.read_bytes(), None, DICTIONARIES)


def test_the_example_is_true():
    example = (ROOT / "docs/internals/native-patches.md").read_text().split("## Example")[1]
    dictionary, content, payload = re.findall("`(.+?)`", example)[:3]
    segment = native_reader.Segment(len(content), dictionary.encode())
    block = native_reader.read_block(9, bytes.fromhex(payload), len(content), segment, set())
    assert block == content.encode()


@pytest.fixture
def read_back(build_dir, tmp_path):
    def encode_and_read(dictionary, content, level):
        (tmp_path / "dictionary").write_bytes(dictionary)
        stream = subprocess.run([build_dir / "huff", "-c", level, "-D", tmp_path / "dictionary"],
                                input=content, capture_output=True, check=True).stdout
        return native_reader.decode(stream, None, [dictionary])
    return encode_and_read


def test_reads_the_same_literal_code_from_a_damaged_table(read_back):
    message = (GOLDEN / "valid/message.plain").read_bytes()
    rng = random.Random(1)
    for _ in range(60):
        dictionary = bytearray((GOLDEN / "trained.dict").read_bytes())
        dictionary[rng.randrange(8, 40)] ^= 1 << rng.randrange(8)
        assert read_back(bytes(dictionary), message, "-1") == message


@pytest.mark.parametrize("level", ["-1", "-9"])
def test_reads_the_start_of_each_pair(read_back, test_data, level):
    for path in (test_data / "pairs").glob("*.new"):
        content = path.read_bytes()[:150000]
        assert read_back(path.with_suffix(".old").read_bytes()[:150000], content, level) == content
