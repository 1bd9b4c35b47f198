"""huff.Dictionary, where it goes beyond agreement.py."""

import io
import pickle

import pytest

from agreement import MIB, log_lines

BASE = log_lines(2 * MIB)
NEXT = BASE[MIB:] + b"changed" + BASE[:MIB]


def test_a_file_outlives_its_dictionary_and_the_bytes_of_that(huff):
    def dictionary():
        source = bytearray(BASE)
        made = huff.Dictionary(source)
        source[:] = bytes(len(source))
        return made

    packed = io.BytesIO()
    with huff.open(packed, "wb", threads=2, dictionary=dictionary()) as file:
        file.write(NEXT)
    assert packed.tell() < 1000
    packed.seek(0)
    with huff.open(packed, threads=2, dictionary=dictionary()) as file:
        # Going back starts a second decoder.
        assert [file.read() == NEXT, file.seek(0), file.read() == NEXT] == [True, 0, True]


def test_can_go_to_another_process(huff):
    dictionary = huff.Dictionary(BASE[:999])
    copy = pickle.loads(pickle.dumps(dictionary))
    assert (copy.id, bytes(copy)) == (dictionary.id, BASE[:999])


def test_errors_name_the_cause(huff):
    dictionary = huff.Dictionary(BASE[:999])
    with pytest.raises(huff.Error, match=str(dictionary.id)):
        huff.decode(huff.encode(BASE[:99], dictionary=dictionary))
    with pytest.raises(TypeError, match="huff.Dictionary"):
        huff.encode(b"data", dictionary=b"bytes")
    for options in {"level": 0}, {"format": "gzip"}:
        with pytest.raises(huff.Error, match="dictionary"):
            huff.encode(b"data", dictionary=dictionary, **options)
