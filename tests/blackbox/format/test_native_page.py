"""Holds docs/internals/native-format.md, through the reader written from it, against the codec."""

import math
import random
import re
import struct
import subprocess
from pathlib import Path

import pytest

import native_numbers
import native_reader

ROOT = Path(__file__).parents[3]
GOLDEN = ROOT / "tests/golden"


def outcome(stream, seen=None):
    try:
        return native_reader.decode(stream, seen)
    except native_reader.Refused as refusal:
        return refusal.args[0]


@pytest.fixture
def encode(build_dir):
    return lambda data, *flags: subprocess.run(
        [build_dir / "huff", "encode", *flags], input=data, capture_output=True, check=True).stdout


def generated_inputs():
    rng = random.Random(1)
    noise = [rng.gauss(0, 0.05) for _ in range(3000)]
    tone = [round(9000 * math.sin(i / 40) + 99 * value) for i, value in enumerate(noise)]
    return {
        "empty": b"",
        "run": bytes(70000),
        "random": rng.randbytes(500),
        "small": bytes(rng.choices(range(40, 90), range(50), k=900)),
        "sampled": bytes(int(rng.expovariate(0.15)) % 256 for _ in range(70000)),
        "floats": b"odd" + struct.pack("<3000f", *noise),
        "doubles": struct.pack("<3000d", *noise),
        "samples": b"x" + struct.pack("<3000h", *tone),
    }


def test_the_checksum_is_crc32c():
    assert native_reader.crc32c(b"123456789") == 0xE3069283


def test_the_examples_on_the_page_are_true(encode):
    page = (ROOT / "docs/internals/native-format.md").read_text()
    examples = page.split("## Examples")[1].split("###")
    first, short, long = (
        bytes.fromhex(" ".join(re.findall(r"^\| `([0-9a-f ]+)` \|", example, re.MULTILINE)))
        for example in examples[1:])
    letters = b"aaaaaaaabbbbccdd" * 2
    assert [outcome(first), outcome(short), outcome(long)] == [letters, letters, bytes(100000)]
    assert [encode(letters, "--level", "0"), encode(bytes(100000), "--level", "1")] == [short, long]


@pytest.mark.parametrize("level, segment_size", [("1", 2 ** 20), ("3", 2 ** 22)])
def test_reads_several_segments(encode, level, segment_size):
    data = bytes(segment_size - 500) + random.Random(1).randbytes(1000)
    assert outcome(encode(data, "--level", level)) == data


@pytest.mark.parametrize("level", ["0", "1"])
@pytest.mark.parametrize("element", ["auto", "1", "2", "4", "8"])
def test_reads_what_the_encoder_writes(encode, element, level):
    for name, data in generated_inputs().items():
        assert outcome(encode(data, "--element", element, "--level", level)) == data, name


def test_reads_the_start_of_each_corpus_file(encode, test_data):
    for path in (test_data / "corpus").iterdir():
        data = path.read_bytes()[:70000]
        assert outcome(encode(data)) == data, path.name


def blocks_in_valid_files(version):
    seen = set()
    for path in (GOLDEN / version / "valid").glob("*.huff"):
        assert outcome(path.read_bytes(), seen) == path.with_suffix(".plain").read_bytes(), path
    return seen


def test_the_golden_files_of_version_1_cover_each_type_width_and_transform():
    seen = blocks_in_valid_files("native-1")
    assert {block[0] for block in seen} == {1, 2, 3, 4}
    assert len({(block[1] & 3, block[1] >> 5) for block in seen if block[0] == 4}) == 3 * 3


def test_the_golden_files_of_version_2_cover_each_type_and_each_feature_of_fields():
    native_reader.FIELD_FEATURES.clear()
    seen = blocks_in_valid_files("native-2")
    assert {block[0] for block in seen} == set(native_reader.BLOCK_READERS)
    assert native_reader.FIELD_FEATURES == {
        *(f"list {kind}" for kind in range(4)), *(f"width {width}" for width in (1, 2, 4, 8)),
        *(f"guess {guess}" for guess in range(3)), "pair", "copy", "decimal", "digits", "six",
        "stencil"}


def test_the_golden_files_cover_each_model_of_numbers_at_each_width(monkeypatch):
    unseen = set()
    for model, (read, narrowest) in native_numbers.MODELS.items():
        def noting(source, count, width, model=model, read=read):
            unseen.discard((model, width))
            return read(source, count, width)
        unseen |= {(model, width) for width in (1, 2, 4, 8) if width >= narrowest}
        monkeypatch.setitem(native_numbers.MODELS, model, (noting, narrowest))
    blocks_in_valid_files("native-2")
    assert not unseen


def test_the_example_of_a_records_block_is_true():
    example = (ROOT / "docs/internals/native-numbers.md").read_text().split("## Example")[1]
    payload = bytes.fromhex(" ".join(re.findall(r"^\| `([0-9a-f ]+)` \|", example, re.MULTILINE)))
    content = struct.pack("<40d", *((200 + i) / 10 for i in range(40)))
    assert native_reader.read_block(7, payload, len(content), b"", set()) == content


def test_the_example_of_a_field_block_is_true():
    example = (ROOT / "docs/internals/native-fields.md").read_text().split("## Example")[1]
    payload = bytes.fromhex(" ".join(re.findall(r"^\| `([0-9a-f ]+)` \|", example, re.MULTILINE)))
    content = b"\n".join(b"id=%d,status=ok" % number for number in range(98, 106))
    assert native_reader.read_block(8, payload, len(content), b"", set()) == content


def test_reads_the_start_of_each_structured_file(encode, test_data):
    for path in (test_data / "structured").iterdir():
        data = path.read_bytes()[:70000]
        assert outcome(encode(data, "--level", "9")) == data, path.name


def test_reads_the_start_of_each_file_of_numbers(encode, test_data):
    for path in (test_data / "numbers").iterdir():
        data = path.read_bytes()[:40001]
        assert outcome(encode(data)) == data, path.name


@pytest.mark.parametrize("version", ["native-1", "native-2"])
@pytest.mark.parametrize("code", ["corrupt", "truncated", "unknown_format", "unsupported_version"])
def test_refuses_the_invalid_golden_files(version, code):
    folder = GOLDEN / version / code
    outcomes = {path.name: outcome(path.read_bytes()) for path in folder.iterdir()}
    assert set(outcomes.values()) == {code}, outcomes
