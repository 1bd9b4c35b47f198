"""The C interface and the Python package."""

import ctypes
import io
import time
from collections import deque
from ctypes import byref, c_char_p, c_int, c_size_t, c_uint64, c_void_p
from functools import partial

import huff

from loadtest.paths import BUILD

from .case import PIECE_BYTES, RANGE_BYTES, Call, Case, Times, times_of

LIBRARY = ctypes.CDLL(str(BUILD / "libhuff.so"))


class EncodeOptions(ctypes.Structure):
    _fields_ = [("format", c_char_p), ("magic", c_char_p), ("level", c_int), ("element", c_int),
                ("mode", c_int), ("threads", c_int), ("dictionary", c_void_p),
                ("reserved", c_uint64 * 3)]


class DecodeOptions(ctypes.Structure):
    _fields_ = [("format", c_char_p), ("max_size", c_uint64), ("threads", c_int),
                ("dictionary", c_void_p), ("reserved", c_uint64 * 3)]


class Step(ctypes.Structure):
    _fields_ = [("in_used", c_size_t), ("out", c_void_p), ("out_size", c_size_t),
                ("is_finished", c_int)]


def c_call(name: str, *arguments: object) -> Call:
    function = getattr(LIBRARY, f"huff_{name}")

    def call() -> None:
        if function(*arguments) != 0:
            raise RuntimeError(f"huff_{name} failed")
    return call


def c_stream(kind: str, pieces: list[bytes]) -> None:
    stream, step = c_void_p(), Step()
    c_call(f"stream_new_{kind}", None, byref(stream))()
    for piece in pieces:
        while piece:
            c_call("stream_write", stream, piece, c_size_t(len(piece)), byref(step))()
            piece = piece[step.in_used:]
    while not step.is_finished:
        c_call("stream_finish", stream, byref(step))()
    LIBRARY.huff_stream_free(stream)


def c_times(case: Case) -> Times:
    def given(name: str) -> tuple[bytes, c_size_t]:
        return case.data[name], c_size_t(len(case.data[name]))

    out, size = ctypes.create_string_buffer(2 * len(case.data["plain"])), byref(c_size_t())
    result, dictionary = (out, c_size_t(len(out)), size), c_void_p()
    c_call("dictionary_new", *given("dictionary"), byref(dictionary))()
    encoding = partial(EncodeOptions, level=3, mode=-1, threads=1)
    patched = DecodeOptions(max_size=len(out), threads=1, dictionary=dictionary)
    return times_of({
        "encode": c_call("encode", *given("plain"), *result, 3),
        "decode": c_call("decode", *given("native"), *result),
        "encode, gzip": c_call("encode_with", *given("plain"), *result, byref(encoding(b"gzip"))),
        "decode, gzip": c_call("decode", *given("gzip"), *result),
        "encode, dictionary": c_call("encode_with", *given("plain"), *result,
                                     byref(encoding(dictionary=dictionary))),
        "decode, dictionary": c_call("decode_with", *given("patch"), *result, byref(patched)),
        "range": c_call("decode_range", *given("native"), c_uint64(case.offset), out,
                        c_size_t(RANGE_BYTES), size),
        "encode, stream": partial(c_stream, "encoder", case.pieces("plain")),
        "decode, stream": partial(c_stream, "decoder", case.pieces("native")),
    }, time.process_time)


def python_times(case: Case) -> Times:
    plain, native = case.data["plain"], case.data["native"]
    dictionary = huff.Dictionary(case.data["dictionary"])

    def write(parts: list[bytes]) -> None:
        with huff.open(io.BytesIO(), "wb") as file:
            file.writelines(parts)

    def read_pieces() -> None:
        with huff.open(io.BytesIO(native)) as file:
            while file.read(PIECE_BYTES):
                pass

    def read_lines() -> None:
        with huff.open(io.BytesIO(native)) as file:
            deque(file, maxlen=0)

    def read_range() -> None:
        with huff.open(case.folder / "native") as file:
            file.seek(case.offset)
            file.read(RANGE_BYTES)

    def append() -> None:
        (case.folder / "appended").write_bytes(native)
        with huff.open(case.folder / "appended", "ab") as file:
            file.write(plain)

    return times_of({
        "encode": partial(huff.encode, plain),
        "decode": partial(huff.decode, native),
        "encode, gzip": partial(huff.encode, plain, format="gzip"),
        "decode, gzip": partial(huff.decode, case.data["gzip"]),
        "encode, dictionary": partial(huff.encode, plain, dictionary=dictionary),
        "decode, dictionary": partial(huff.decode, case.data["patch"], dictionary=dictionary),
        "range": read_range,
        "encode, stream": partial(write, case.pieces("plain")),
        "decode, stream": read_pieces,
        "write lines": partial(write, plain.splitlines(keepends=True)),
        "read lines": read_lines,
        "append": append,
    }, time.process_time)
