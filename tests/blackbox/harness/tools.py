"""Other people's programs and hand-built streams, for zstd, brotli and deflate."""

import struct
import subprocess
import zlib

ZSTD_MAGIC = b"\x28\xb5\x2f\xfd"


def piped(command, data):
    return subprocess.run(list(map(str, command)), input=data, stdout=subprocess.PIPE,
                          check=True).stdout


def zstd(data, *flags):
    return piped(["zstd", "-qc", *flags], data)


def brotli(data, *flags):
    return piped(["brotli", "-c", *(flags or ["-q", 5])], data)


def deflate(data, window_bits=15):
    """Negative bits leave out zlib's header and checksum."""
    coder = zlib.compressobj(1, wbits=window_bits)
    return coder.compress(data) + coder.flush()


def skippable_frame(content, number=0):
    return struct.pack("<II", 0x184D2A50 + number, len(content)) + content


def zstd_header(window_bits):
    """Declares a window, and neither a size nor a checksum."""
    return ZSTD_MAGIC + bytes([0, (window_bits - 10) << 3])


def zstd_run(size, is_last=False):
    """A block of up to 128 KiB of "x"."""
    return (size << 3 | 2 | is_last).to_bytes(3, "little") + b"x"
