"""The same operations on huff.open and gzip.open have the same outcomes."""

import csv
import gzip
import io
import json
import os
import pickle
import shutil
import tarfile

import numpy
import pandas
import pytest

from agreement import log_lines

DATA = log_lines(600_000)
TEXT = "één\r\ntwee \u20ac\nthree\r" * 3
NOISE = numpy.random.default_rng(1).integers(0, 256, 300_000, "u1")

READS = ["f.read(5)", "f.tell()", "f.readline()", "f.readline(3)", "next(f)", "f.peek(1)[:1]",
         "f.read1(4)", "f.readinto(bytearray(7))", "f.readinto1(bytearray(2))", "f.readlines(99)",
         "f.seek(400_000)", "f.read(0)", "f.seek(-9, 1)", "f.read(9)", "f.seek(-4, 2)",
         "f.read(None)", "f.read()", "f.seek(10 ** 9)", "f.seek(-1)", "f.seek(0, 7)", "f.seek(5)",
         "f.rewind()", "list(f)", "f.flush()", "f.write(b'x')"]
WRITES = ["f.write(b'one')", "f.tell()", "f.write(b'')", "f.write(DATA)", "f.flush()", "f.flush()",
          "f.write(numpy.ones((3, 4)))", "f.write(bytearray(2))", "f.writelines([b'a', b'b'])",
          "f.write('text')", "f.write(memoryview(DATA)[::2])", "f.seek(9, 1) and f.tell()",
          "f.seek(900_000) and f.tell()", "f.seek(f.tell())",
          "f.seek(5)", "f.seek(0, 2)", "f.tell()", "f.read()", "f.read1()"]
TEXT_READS = ["f.readline()", "f.read(2)", "f.seek(f.tell())", "f.read()", "f.newlines",
              "f.seek(0)", "list(f)", "f.write('x')"]
TEXT_WRITES = ["f.tell()", "f.write(TEXT)", "f.tell()", "print(1, file=f, flush=True)",
               "f.write(b'x')", "f.encoding", "f.errors", "f.read()"]
ATTRIBUTES = ["f.readable()", "f.writable()", "f.seekable()", "f.isatty()", "f.name",
              "hasattr(f, 'mode')", "iter(f) is f", "os.path.samestat(os.fstat(f.fileno()), stat)",
              "f.truncate()", "[isinstance(f, kind) for kind in KINDS]", "f.closed"]
CLOSED = ["f.close()", "f.closed", "f.close()", "f.tell()", "f.seek(10 ** 7)", "f.flush()",
          "f.read(1)[:0] if readable else f.write(empty)", "f.__enter__()"]
KINDS = [io.BufferedIOBase, io.TextIOBase, io.BufferedReader, io.BufferedWriter, io.RawIOBase]


def outcome(call):
    """The result, or the first of the kinds of error that a caller would catch."""
    try:
        return call()
    except (EOFError, OSError, ValueError, TypeError, BufferError, LookupError) as error:
        kinds = (EOFError, FileNotFoundError, FileExistsError, OSError, ValueError, TypeError)
        return next((kind for kind in kinds if isinstance(error, kind)), type(error))


def trace(module, path, content, mode, options, steps):
    path.unlink(missing_ok=True)
    if content is not None:
        with module.open(path, "wb") as file:
            file.write(content)
    file = outcome(lambda: module.open(path, mode, **options))
    if isinstance(file, type):
        return [file]
    names = globals() | {"f": file, "os": os, "stat": path.stat(), "readable": file.readable(),
                         "empty": "" if "t" in mode else b""}
    results = [(step, outcome(lambda: eval(step, names))) for step in steps + ATTRIBUTES + CLOSED]
    with module.open(path) as file:
        return results + [file.read()]


CASES = [(DATA, mode, {}, READS) for mode in ("r", "rb")]
CASES += [(content, mode, {"compresslevel": 2}, WRITES)
          for mode in ("w", "wb", "a", "ab", "x", "xb") for content in (None, b"before")]
CASES += [(TEXT.encode(encoding), mode, {"encoding": encoding, "newline": newline}, steps)
          for mode, steps in (("rt", TEXT_READS), ("wt", TEXT_WRITES), ("at", TEXT_WRITES))
          for encoding, newline in (("utf-8", None), ("utf-8", ""), ("utf-8-sig", "\r\n"),
                                    ("utf-16", None), ("utf-32", "\n"))]
CASES += [(b"\xff", "rt", {"encoding": "ascii", "errors": errors}, ["f.read()"])
          for errors in (None, "replace")]
CASES += [(None, "rb", {}, []), (b"", "rb", {}, READS[:4]), (b"", "rbt", {}, []),
          (b"", "q", {}, []), (b"", "rb", {"newline": ""}, []), (b"", "rt", {"encoding": "no"}, [])]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[1]}-{case[2]}")
def test_operations(huff, tmp_path, case):
    ours, theirs = (trace(module, tmp_path / "file", *case) for module in (huff, gzip))
    assert len(ours) == len(theirs)
    assert [repr(pair)[:200] for pair in zip(ours, theirs) if pair[0] != pair[1]] == []


@pytest.fixture(params=["huff", "gzip"])
def module(request, huff):
    return huff if request.param == "huff" else gzip


@pytest.mark.parametrize("change, expected", [
    (lambda packed: b"", b""), (lambda packed: packed * 2, NOISE.tobytes() * 2),
    (lambda packed: packed[:-1], EOFError), (lambda packed: packed[:999], EOFError),
    (lambda packed: b"plain text", OSError), (lambda packed: packed + b"junk", OSError),
    (lambda packed: packed[:999] + bytes([packed[999] ^ 1]) + packed[1000:], OSError),
], ids=["empty", "joined", "no-end", "cut", "plain", "junk", "damaged"])
def test_odd_files(module, change, expected):
    packed = io.BytesIO()
    with module.open(packed, "wb") as file:
        assert file.name == ""
        file.write(NOISE)
    is_expected = outcome(module.open(io.BytesIO(change(packed.getvalue()))).read) == expected
    assert is_expected


def test_numpy(module, tmp_path):
    with module.open(tmp_path / "file", "wb") as file:
        numpy.save(file, NOISE)
        numpy.save(file, NOISE[:9])
    with module.open(tmp_path / "file") as file:
        assert (numpy.load(file) == NOISE).all() and (numpy.load(file) == NOISE[:9]).all()
    with module.open(tmp_path / "file", "wt") as file:
        numpy.savetxt(file, NOISE[:99])
    with module.open(tmp_path / "file", "rt") as file:
        assert (numpy.loadtxt(file) == NOISE[:99]).all()


@pytest.mark.parametrize("kind", "bt")
def test_pandas(module, tmp_path, kind):
    frame = pandas.DataFrame({"number": range(999), "text": "één"})
    options = {"encoding": "utf-8"} if kind == "t" else {}
    with module.open(tmp_path / "file", "w" + kind, **options) as file:
        frame.to_csv(file, index=False)
    with module.open(tmp_path / "file", "r" + kind, **options) as file:
        assert pandas.read_csv(file).equals(frame)


@pytest.mark.parametrize("access", ":|")
def test_tarfile(module, tmp_path, access):
    (tmp_path / "log").write_bytes(DATA)
    with module.open(tmp_path / "file", "wb") as file:
        with tarfile.open(fileobj=file, mode="w" + access) as archive:
            archive.add(tmp_path / "log", "first")
            archive.add(tmp_path / "log", "second")
    with module.open(tmp_path / "file") as file:
        with tarfile.open(fileobj=file, mode=f"r{access}*") as archive:
            assert [archive.extractfile(member).read() == DATA for member in archive] == [True] * 2


def test_pickle(module, tmp_path):
    grid = NOISE.reshape(500, 600).T
    with module.open(tmp_path / "file", "wb") as file:
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            pickle.dump(grid, file, protocol)
    with module.open(tmp_path / "file") as file:
        for _ in range(pickle.HIGHEST_PROTOCOL + 1):
            assert (pickle.load(file) == grid).all()
        with pytest.raises(EOFError):
            pickle.load(file)


def test_csv_json_and_shutil(module, tmp_path):
    with module.open(tmp_path / "file", "wt", newline="") as file:
        csv.writer(file).writerow(["a\r\nb", 1])
    with module.open(tmp_path / "file", "rt", newline="") as file:
        assert list(csv.reader(file)) == [["a\r\nb", "1"]]
    with module.open(tmp_path / "file", "wb") as file:
        shutil.copyfileobj(io.BytesIO(b"[1, 2]"), file)
    with module.open(tmp_path / "file") as file:
        assert json.load(file) == [1, 2]
