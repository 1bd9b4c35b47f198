"""What huff.open appends can be read, or it is refused."""

import contextlib
import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

from agreement import MIB, log_lines

LINES = [f"line {number}\n" for number in range(1100)]


def append(huff, target, data, **options):
    with huff.open(target, "ab", **options) as file:
        file.write(data)


@pytest.mark.parametrize("name, options", [("log", {}), ("log", {"level": 0}), ("log.gz", {})],
                         ids=str)
def test_lines_from_before_and_after_a_crash_are_all_read(huff, python, tmp_path, name, options):
    python(f"""if True:
        import huff, os
        file = huff.open({name!r}, "wt", **{options})
        file.writelines({LINES[:100]})
        file.flush()
        os._exit(0)""")
    with huff.open(tmp_path / name, "at") as file:
        file.writelines(LINES[100:])
    with (gzip if name.endswith(".gz") else huff).open(tmp_path / name, "rt") as file:
        assert list(file) == LINES


@pytest.mark.parametrize("is_open", [False, True], ids=["path", "file"])
def test_a_cut_anywhere_costs_only_what_could_not_be_read(huff, tmp_path, is_open):
    path = tmp_path / "log"
    append(huff, path, b"zero\n")
    with huff.open(path, "ab") as file:
        for line in b"one\n", b"two\n":
            file.write(line)
            file.flush()
    whole = path.read_bytes()
    for size in range(len(whole) + 1):
        path.write_bytes(whole[:size])
        readable = []
        with huff.open(path) as file, contextlib.suppress(huff.Error):
            readable.extend(file)
        with open(path, "ab") as file:
            append(huff, file if is_open else path, b"last\n")
        assert huff.decode(path.read_bytes()) == b"".join(readable) + b"last\n", size


def test_goes_on_in_the_format_of_the_file(huff, tmp_path):
    for name, format in ("native.gz", "native"), ("gzip.huff", "gzip"):
        (tmp_path / name).write_bytes(huff.encode(b"one", format=format))
        append(huff, tmp_path / name, b"two")
        assert huff.decode((tmp_path / name).read_bytes()) == b"onetwo"


def test_goes_on_after_a_stream_with_another_dictionary(huff, tmp_path):
    first = huff.encode(log_lines(MIB), dictionary=huff.Dictionary(log_lines(999)))
    (tmp_path / "log").write_bytes(first)
    append(huff, tmp_path / "log", b"two")
    assert (tmp_path / "log").read_bytes() == first + huff.encode(b"two")


@pytest.mark.parametrize("kind, options, code", [
    ("plain", {}, "unknown_format"), ("gzip", {"format": "native"}, "unknown_format"),
    ("cut gzip", {}, "truncated"), ("trailing text", {}, "corrupt|unsupported_version")], ids=str)
def test_leaves_alone_a_file_that_would_hide_it(huff, tmp_path, kind, options, code):
    packed = gzip.compress(log_lines(9999))
    content = {"plain": b"text", "gzip": packed, "cut gzip": packed[:-99],
               "trailing text": huff.encode(b"one") + b"some text\n" * 9}[kind]
    (tmp_path / "log").write_bytes(content)
    with pytest.raises(huff.Error, match="could not be read") as caught:
        append(huff, tmp_path / "log", b"two", **options)
    assert caught.value.code in code.split("|") and (tmp_path / "log").read_bytes() == content


def test_does_not_end_the_stream_of_a_writer_that_lives(huff, tmp_path):
    with huff.open(tmp_path / "log", "wb") as file:
        file.write(b"one")
        file.flush()
        with pytest.raises(huff.Error, match="another writer"):
            append(huff, tmp_path / "log", b"intruder")
        file.write(b"two")
    assert huff.decode((tmp_path / "log").read_bytes()) == b"onetwo"


def test_short_appends_may_overlap(huff, tmp_path):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda line: append(huff, tmp_path / "log", line.encode()), LINES[:200]))
    with huff.open(tmp_path / "log", "rt") as file:
        assert sorted(file) == sorted(LINES[:200])
