"""libhuff.so, installed outside the checkout and used from C99 through pkg-config."""

import contextlib
import ctypes
import os
import re
from ctypes import byref, c_int, c_size_t, c_uint64, c_void_p
from pathlib import Path

import pytest

from agreement import Agreement, Refused, false_claim, log_lines, manual_examples, run
from loadtest.paths import BUILD, ROOT

LIBRARY = ctypes.CDLL(str(BUILD / "libhuff.so"))
LIBRARY.huff_max_encoded_size.restype = c_size_t
LIBRARY.huff_status_name.restype = ctypes.c_char_p


def call(function, data, capacity, *more):
    out, size = ctypes.create_string_buffer(capacity), c_size_t()
    if status := function(data, c_size_t(len(data)), out, c_size_t(capacity), byref(size), *more):
        raise Refused(LIBRARY.huff_status_name(status).decode())
    return ctypes.string_at(out, size.value)


def decoded_size(packed):
    """0 where the headers are damaged."""
    size = c_uint64()
    LIBRARY.huff_decoded_size(packed, c_size_t(len(packed)), byref(size))
    return size.value


class EncodeOptions(ctypes.Structure):
    _fields_ = [("format", c_void_p), ("magic", c_void_p), ("level", c_int), ("element", c_int),
                ("mode", c_int), ("threads", c_int), ("reserved", c_uint64 * 4)]


class DecodeOptions(ctypes.Structure):
    _fields_ = [("format", c_void_p), ("max_size", c_uint64), ("threads", c_int),
                ("reserved", c_uint64 * 4)]


@contextlib.contextmanager
def with_dictionary(options, data):
    dictionary = c_void_p()
    assert LIBRARY.huff_dictionary_new(data, c_size_t(len(data)), byref(dictionary)) == 0
    options.reserved[0] = dictionary.value
    try:
        yield byref(options)
    finally:
        LIBRARY.huff_dictionary_free(dictionary)


class TestC(Agreement):
    def encode(self, data, level, dictionary=None):
        capacity = LIBRARY.huff_max_encoded_size(c_size_t(len(data)))
        if level is None:
            return call(LIBRARY.huff_encode_with, data, capacity, None)
        if dictionary is None:
            return call(LIBRARY.huff_encode, data, capacity, level)
        with with_dictionary(EncodeOptions(level=level, mode=-1), dictionary) as options:
            return call(LIBRARY.huff_encode_with, data, 2 * capacity, options)

    def decode(self, packed, dictionary=None):
        capacity = decoded_size(packed) or 20 << 20
        if dictionary is None:
            return call(LIBRARY.huff_decode, packed, capacity)
        with with_dictionary(DecodeOptions(max_size=capacity), dictionary) as options:
            return call(LIBRARY.huff_decode_with, packed, capacity, options)


@pytest.fixture(scope="module")
def pkg_config_folder(tmp_path_factory):
    """Of an installation that has been moved, so that no path in it can be absolute."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--component", "library", "--prefix", folder / "first")
    [file] = (folder / "first").rename(folder / "moved").rglob("huff.pc")
    return file.parent


def pkg_config(folder, *flags):
    environment = os.environ | {"PKG_CONFIG_PATH": str(folder)}
    return run("pkg-config", *flags, "huff", env=environment).decode().split()


def compile_and_run(source, pkg_config_folder, folder, stdin=b""):
    (folder / "main.c").write_text(source)
    [libraries] = pkg_config(pkg_config_folder, "--variable=libdir")
    run("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-fsanitize=address",
        "main.c", *pkg_config(pkg_config_folder, "--cflags", "--libs"), f"-Wl,-rpath,{libraries}",
        cwd=folder)
    return run(folder / "a.out", input=stdin)


def test_the_manuals_examples_run(pkg_config_folder, tmp_path):
    round_trip, decoding_filter = manual_examples("c")
    assert b"oatmeal" in compile_and_run(round_trip, pkg_config_folder, tmp_path)
    data = log_lines(2_500_000)
    packed = TestC().encode(data, 1)
    assert compile_and_run(decoding_filter, pkg_config_folder, tmp_path, packed) == data


def test_streams_options_and_bad_arguments(pkg_config_folder, tmp_path):
    source = Path(__file__).with_name("checks.c").read_text()
    assert compile_and_run(source, pkg_config_folder, tmp_path) == b"passed\n"


def test_pkg_config_also_finds_the_build_folder(tmp_path):
    assert b"oatmeal" in compile_and_run(manual_examples("c")[0], BUILD, tmp_path)


def test_pkg_config_gives_all_that_the_static_library_needs(pkg_config_folder, tmp_path):
    (tmp_path / "main.c").write_text(manual_examples("c")[0])
    flags = pkg_config(pkg_config_folder, "--static", "--cflags", "--libs")
    # Only huff itself is static, since Debian has no static ISA-L.
    flags[flags.index("-lhuff")] = "-Wl,-Bstatic,-lhuff,-Bdynamic"
    run("cc", "main.c", *flags, cwd=tmp_path)
    assert b"libhuff" not in run("readelf", "--dynamic", tmp_path / "a.out")
    assert b"oatmeal" in run(tmp_path / "a.out")


def test_cmake_needs_isal_only_for_the_static_library(pkg_config_folder, tmp_path):
    (tmp_path / "main.c").write_text(manual_examples("c")[0])
    (tmp_path / "CMakeLists.txt").write_text("""cmake_minimum_required(VERSION 3.21)
        project(consumer LANGUAGES C)
        find_package(huff QUIET COMPONENTS huff)
        message(STATUS "static: ${huff_FOUND}.")
        find_package(huff REQUIRED COMPONENTS c)
        find_package(huff REQUIRED)
        add_executable(main main.c)
        target_link_libraries(main PRIVATE huff::c)""")
    log = run("cmake", "-S", tmp_path, "-B", tmp_path / "build", "-G", "Ninja",
              f"-Dhuff_ROOT={pkg_config_folder.parent}/cmake/huff",
              "-DCMAKE_DISABLE_FIND_PACKAGE_ISAL=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_ZLIB=ON")
    assert b"static: 0." in log
    run("cmake", "--build", tmp_path / "build")
    assert b"oatmeal" in run(tmp_path / "build/main")


def test_exports_the_headers_functions_and_nothing_else():
    declared = re.findall(r"^\w.*\b(huff_\w+)\(", (ROOT / "core/include/huff/huff.h").read_text(),
                          re.MULTILINE)
    exported = run("nm", "--dynamic", "--defined-only", "--just-symbols", BUILD / "libhuff.so")
    assert sorted(exported.decode().split()) == sorted(declared)
    assert b"[libhuff.so.0]" in run("readelf", "--dynamic", BUILD / "libhuff.so")


def test_a_false_claim_is_reported_as_it_is_and_fails_to_decode():
    packed = false_claim()
    assert decoded_size(packed) == 2 << 40
    with pytest.raises(Refused, match="corrupt"):
        call(LIBRARY.huff_decode, packed, 4 << 20)
