"""Every command that rests on summaries reads those that release 0.4 wrote."""

import re
from pathlib import Path

import pytest

GOLDEN = Path(__file__).parents[2] / "golden"
DICTIONARY = ["-D", GOLDEN / "dictionary/base.dict"]
MARKER = b"\x02SUM\x2c\0\0"


@pytest.fixture(params=["native-2", "dictionary"])
def path(request):
    return GOLDEN / request.param / "valid/summary-series.huff"


@pytest.fixture
def plain(path):
    return path.with_suffix(".plain").read_bytes()


@pytest.fixture
def lines(plain):
    return re.findall(b"[^\n]*\n", plain)


def test_decodes_all_a_range_and_a_tail(huff, path, plain, lines):
    assert huff("-dc", *DICTIONARY, path) == huff("-dc", "--recover", *DICTIONARY, path) == plain
    for start in range(0, len(plain), 9000):
        part = huff("-dc", "--range", f"{start}:15000", *DICTIONARY, path)
        assert part == plain[start:start + 15000]
    for count in (1, 100, 300, len(lines) + 1):
        assert huff("-dc", "--tail", str(count), *DICTIONARY, path) == b"".join(lines[-count:])


def test_numbers_the_lines_that_it_finds_behind_segments_that_it_skips(huff, path, lines):
    for word in re.findall(rb"trace=(\S+)", b"".join(lines))[50::60]:
        expected = [b"%d:%s" % found for found in enumerate(lines, 1) if word in found[1]]
        assert huff("grep", "-anF", "-e", word, *DICTIONARY, path) == b"".join(expected)
    assert huff("grep", "-avc", "absent", *DICTIONARY, path) == b"%d\n" % len(lines)


def test_recovers_all_behind_a_first_segment_without_its_headers(huff, path, plain):
    packed = path.read_bytes()
    second = [found.start() for found in re.finditer(MARKER, packed)][1]
    lost_bytes = int.from_bytes(packed[second + 22:second + 30], "little")
    output, messages = huff.run("-dc", "--recover", *DICTIONARY, data=bytes(99) + packed[99:],
                                status=1)
    assert output == plain[lost_bytes:] and f"lost {lost_bytes} bytes" in messages
