"""huff.open."""

import gzip
import io
import os
import tracemalloc

import pytest

from agreement import MIB, bomb, huff_encode, log_lines

DATA = log_lines(2 * MIB + 999)


def test_writes_the_same_bytes_however_they_arrive(huff, tmp_path):
    with huff.open(tmp_path / "file", "wb", level=3) as file:
        for start in range(0, len(DATA), 70_001):
            file.write(DATA[start:start + 70_001])
            file.flush()
        assert file.tell() == len(DATA)
    assert (tmp_path / "file").read_bytes() == huff_encode(DATA, "--level", "3")


def test_reads_by_size_by_line_and_whole(huff):
    with huff.open(io.BytesIO(huff.encode(DATA)), threads=2) as file:
        assert file.read(5) + file.readline() + file.read(MIB) + file.read() == DATA
        assert file.read() == b""


def test_seeks_from_where_the_file_stood(huff):
    source = io.BytesIO(b"before" + huff.encode(DATA))
    source.seek(6)
    with huff.open(source) as file:
        assert file.seek(-9, io.SEEK_END) == len(DATA) - 9 and file.read() == DATA[-9:]
        assert file.seek(7) == 7 and file.seek(MIB, io.SEEK_CUR) == MIB + 7
        assert file.read(9) == DATA[MIB + 7:][:9]
    assert not source.closed


@pytest.mark.parametrize("format", ["native", "gzip"])
def test_appends_and_reads_text(huff, tmp_path, format):
    for mode, line in ("xt", "één\n"), ("at", "twee\n"):
        with huff.open(str(tmp_path / "file"), mode, format=format, encoding="utf-8") as file:
            file.write(line)
    opener = gzip.open if format == "gzip" else huff.open
    with opener(tmp_path / "file", "rt", encoding="utf-8") as file:
        assert list(file) == ["één\n", "twee\n"]
    with pytest.raises(FileExistsError):
        huff.open(tmp_path / "file", "x")


@pytest.mark.parametrize("mode, options", [
    ("w", {"level": 10}), ("w", {"element": 3, "level": 0}), ("wt", {"encoding": "none"}),
    ("wb", {"encoding": "utf-8"}), ("wbt", {}), ("w+", {}), ("a", {"format": "counts"})], ids=str)
def test_a_bad_option_leaves_the_file_as_it_was(huff, tmp_path, mode, options):
    (tmp_path / "file").write_bytes(b"precious")
    with pytest.raises((huff.Error, ValueError, LookupError)):
        huff.open(tmp_path / "file", mode, **options)
    assert (tmp_path / "file").read_bytes() == b"precious"


def test_a_cut_file_fails_at_every_read(huff):
    with huff.open(io.BytesIO(huff.encode(DATA)[:-1])) as file:
        for _ in range(2):
            with pytest.raises(huff.Error) as caught:
                file.read()
            assert caught.value.code == "truncated"


def test_a_full_disk_is_reported(huff):
    descriptors = os.listdir("/proc/self/fd")
    with pytest.raises(OSError, match="space"), huff.open("/dev/full", "wb") as file:
        file.write(b"data")
    assert os.listdir("/proc/self/fd") == descriptors


def test_reads_in_constant_memory_up_to_max_size(huff):
    with huff.open(io.BytesIO(bomb()), max_size=200 * MIB) as file:
        tracemalloc.start()
        with pytest.raises(huff.Error) as caught:
            while file.read(MIB):
                pass
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert (caught.value.code, file.tell()) == ("too_large", 200 * MIB)
        assert peak < 8 * MIB
