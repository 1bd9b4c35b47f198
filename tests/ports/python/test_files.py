"""huff.open, where it goes beyond test_like_gzip.py."""

import gzip
import io
import os
import pickle
import random
import tarfile
import tracemalloc
import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

from agreement import MIB, bomb, huff_encode, log_lines

DATA = log_lines(2 * MIB + 999)


def test_writes_the_same_bytes_however_they_arrive(huff, tmp_path):
    with huff.open(tmp_path / "file", "wb", level=3) as file:
        for start in range(0, len(DATA), 70_001):
            file.write(DATA[start:start + 70_001])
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


LONG = DATA * (1 + 20 * MIB // len(DATA))


@pytest.mark.parametrize("options", [{}, {"level": 0}, {"level": 6}, {"format": "gzip"}], ids=str)
def test_far_seeks_give_what_they_do_in_the_original(huff, tmp_path, options):
    packed = huff.encode(LONG[:9 * MIB], **options) + huff.encode(LONG[9 * MIB:], **options)
    (tmp_path / "file").write_bytes(b"before" + packed)
    dice = random.Random(1)
    with open(tmp_path / "file", "rb") as source:
        source.seek(6)
        with huff.open(source) as file:
            assert file.seek(0, io.SEEK_END) == file.seek(10 ** 12) == len(LONG)
            assert file.read() == b""
            for _ in range(30):
                offset, size = dice.randrange(len(LONG)), 1 << dice.randrange(25)
                assert file.seek(offset) == offset
                assert file.read(size) == LONG[offset:offset + size]
                assert file.tell() == min(offset + size, len(LONG))


def test_a_far_seek_passes_over_damage_and_reading_stops_just_at_it(huff, tmp_path):
    parts = [huff.encode(LONG[:6 * MIB]) for _ in range(3)]
    damaged = bytearray(parts[0])
    damaged[100] ^= 1
    (tmp_path / "file").write_bytes(damaged + parts[1] + damaged)
    with huff.open(tmp_path / "file") as file:
        file.seek(7 * MIB)
        assert file.read(5 * MIB) == LONG[MIB:6 * MIB]
        for _ in range(2):
            with pytest.raises(huff.Error) as caught:
                file.read(1)
            assert caught.value.code == "corrupt"


def test_a_far_seek_keeps_to_max_size_and_to_a_cut_end(huff, tmp_path):
    (tmp_path / "whole").write_bytes(packed := huff.encode(LONG))
    (tmp_path / "cut").write_bytes(packed[:-1])
    for name, max_size, code in ("whole", 12 * MIB, "too_large"), ("cut", None, "truncated"):
        with huff.open(tmp_path / name, max_size=max_size) as file:
            file.seek(6 * MIB)
            assert file.read(9) == LONG[6 * MIB:][:9]
            with pytest.raises(huff.Error) as caught:
                file.seek(0, io.SEEK_END)
            assert caught.value.code == code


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


def test_gives_the_lines_before_damage(huff):
    packed = io.BytesIO()
    with huff.open(packed, "wb") as file:
        for line in b"one\n", b"two\n":
            file.write(line)
            file.flush()
        damaged = packed.getvalue() + b"\xff" * 99
    with huff.open(io.BytesIO(damaged)) as file:
        assert [next(file), next(file)] == [b"one\n", b"two\n"]
        with pytest.raises(huff.Error):
            next(file)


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


def test_text_has_the_same_bytes_too(huff, tmp_path):
    with huff.open(tmp_path / "file", "wt") as file:
        file.write(DATA.decode())
    assert (tmp_path / "file").read_bytes() == huff_encode(DATA)


@pytest.mark.parametrize("options", [{}, {"level": 0}, {"level": 3, "threads": 2},
                                     {"format": "gzip"}], ids=str)
def test_flushed_lines_survive_a_crash(huff, python, tmp_path, options):
    python(f"""if True:
        import huff, os
        file = huff.open("log", "wt", **{options})
        for number in range(1000):
            print("line", number, file=file, flush=True)
        os._exit(0)""")
    lines = []
    with huff.open(tmp_path / "log", "rt", threads=2) as file, pytest.raises(EOFError):
        for line in file:
            lines.append(line)
    assert lines == [f"line {number}\n" for number in range(1000)]


def test_a_format_that_cannot_flush_goes_on(huff):
    packed = io.BytesIO()
    with huff.open(packed, "wb", format="postorder") as file:
        file.write(b"one")
        file.flush()
        file.write(b"two")
    assert huff.decode(packed.getvalue()) == b"onetwo"


class Pipe(io.RawIOBase):
    """Takes at most `limit` bytes a call, and fails where a read would wait."""

    def __init__(self, limit):
        self.limit, self.held = limit, bytearray()

    def write(self, data):
        self.held += data[:self.limit]
        return min(len(data), self.limit) or None

    def read(self, size):
        assert self.held, "it would wait"
        taken = bytes(self.held[:size])
        del self.held[:size]
        return taken


@pytest.mark.parametrize("format", ["native", "gzip"])
def test_a_reader_gives_all_that_was_flushed_before_it_waits(huff, format):
    pipe = Pipe(MIB)
    with huff.open(pipe, "wb", format=format, threads=2) as writer:
        reader = huff.open(pipe, threads=2)
        for message in DATA, b"short", bytes(3 * MIB):
            writer.write(message)
            writer.flush()
            is_same = reader.read(len(message)) == message
            assert is_same


def test_a_raw_file_that_takes_a_part_gets_the_rest(huff):
    with huff.open(pipe := Pipe(1000), "wb") as file:
        file.write(DATA)
    assert pipe.held == huff_encode(DATA)
    with pytest.raises(BlockingIOError), huff.open(Pipe(0), "wb") as file:
        file.write(DATA)


@pytest.mark.parametrize("is_collected", [True, False], ids=["collected", "at-exit"])
@pytest.mark.parametrize("writer, data", [
    ("huff.open('file', 'wb')", b"data"), ("huff.open('file', 'wt')", "data"),
    ("huff.open(open('file', 'wb'), 'wt')", "data"),
    ("io.TextIOWrapper(huff.open('file', 'wb'))", "data"),
    ("io.BufferedWriter(huff.open('file', 'wb'))", b"data")])
def test_an_unclosed_writer_in_a_cycle_is_whole(huff, python, tmp_path, writer, data, is_collected):
    python(f"""if True:
        import gc, huff, io, os
        cycle = [{writer}]
        cycle.append(cycle)
        for _ in range(100_000):
            cycle[0].write({data!r})
        if {is_collected}:
            del cycle
            gc.collect()
            os._exit(0)""")
    assert huff.decode((tmp_path / "file").read_bytes()) == b"data" * 100_000


def test_a_writer_that_is_dropped_is_whole(huff, tmp_path):
    file = huff.open(tmp_path / "file", "wb")
    assert file.writable() and file.write(b"data") == 4
    del file
    assert huff.decode((tmp_path / "file").read_bytes()) == b"data"


def test_threads_share_a_writer(huff):
    packed = io.BytesIO()
    parts = [bytes([number]) * 99_999 for number in range(64)]
    with huff.open(packed, "wb") as file, ThreadPoolExecutor(4) as pool:
        list(pool.map(file.write, parts))
    plain = huff.decode(packed.getvalue())
    assert sorted(plain[at:at + 99_999] for at in range(0, len(plain), 99_999)) == parts


def test_takes_a_zip_file_which_gzip_cannot(huff, tmp_path):
    with huff.open(tmp_path / "file", "wb") as file:
        numpy.savez(file, values=numpy.arange(9))
    with huff.open(tmp_path / "file") as file:
        assert numpy.load(file)["values"].tolist() == list(range(9))


def test_writes_no_addresses_and_reorders_nothing(huff):
    with huff.open(io.BytesIO(), "wb") as file:
        with pytest.raises(TypeError, match="addresses"):
            file.write(numpy.array([object()]))
        with pytest.raises(BufferError):
            file.write(pickle.PickleBuffer(numpy.ones((2, 3), order="F")))
        assert file.write(numpy.zeros(2, "M8[s]")) == 16


def test_reads_a_member_of_a_tar_that_is_a_stream(huff, tmp_path):
    (tmp_path / "file").write_bytes(huff.encode(DATA))
    with tarfile.open(tmp_path / "tar", "w") as archive:
        archive.add(tmp_path / "file")
    with tarfile.open(tmp_path / "tar", "r|") as archive:
        with huff.open(archive.extractfile(archive.next())) as file:
            assert file.read() == DATA


def test_takes_the_keywords_and_flush_modes_of_gzip(huff, tmp_path):
    with huff.open(filename=tmp_path / "file", mode="wb", compresslevel=-1) as file:
        file.write(b"one\n")
        file.flush(zlib.Z_NO_FLUSH)
        assert (tmp_path / "file").read_bytes() == b""
        file.flush(zlib.Z_SYNC_FLUSH)
        with huff.open(path=tmp_path / "file") as reader:
            assert reader.readline() == b"one\n"
    for arguments in {}, {"filename": "one", "path": "two"}:
        with pytest.raises(TypeError):
            huff.open(**arguments)


@pytest.mark.parametrize("name", ["x.gz", "X.GZ", "x.tgz"])
def test_a_name_of_gzip_gets_gzip(huff, tmp_path, name):
    with huff.open(tmp_path / name, "wt") as file:
        file.write("one")
    with open(tmp_path / name, "ab") as plain, huff.open(plain, "ab") as file:
        file.write(b"two")
    assert gzip.decompress((tmp_path / name).read_bytes()) == b"onetwo"


@pytest.mark.parametrize("name", ["x.zst", "x.br"])
def test_a_name_of_zstd_or_brotli_needs_a_format(huff, tmp_path, name):
    with pytest.raises(huff.Error, match="zstd or brotli"):
        huff.open(tmp_path / name, "wt")
    assert not (tmp_path / name).exists()
    huff.open(tmp_path / name, "wb", format="native").close()
    assert huff.decode((tmp_path / name).read_bytes()) == b""


@pytest.mark.parametrize("modules", ["fsspec, huff", "huff, fsspec"])
def test_fsspec_infers_it_from_the_suffix(huff, python, tmp_path, modules):
    assert python(f"""if True:
        import {modules}
        with fsspec.open("x.huff", "wt", compression="infer") as file:
            file.write("one")
        with fsspec.open("x.huff", "rt", compression="infer") as file:
            print(file.read())""") == "one\n"
    assert huff.decode((tmp_path / "x.huff").read_bytes()) == b"one"
