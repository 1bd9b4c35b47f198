"""Seeded inputs."""

import random
import struct

KIB = 1024
MIB = 1024 * KIB
FORMATS = ["native", "gzip", "postorder", "preorder", "counts"]


def noise(size, seed=0):
    return random.Random(seed).randbytes(size)


def skewed(size, seed=0):
    """Bytes as unevenly frequent as the letters of prose."""
    letters = bytes(b"etaoinshr \n"[int((value / 256) ** 2 * 11)] for value in range(256))
    return noise(size, seed).translate(letters)


def log_lines(size, seed=0):
    """Text that repeats itself."""
    generator = random.Random(seed)
    lines = [b"GET /items/%d status=%d agent=curl/7.88.1\n"
             % (generator.randrange(500), generator.choice([200, 304, 404])) for _ in range(300)]
    return b"".join(generator.choices(lines, k=size // 40 + 1))[:size]


def bomb(size):
    """Six bytes in the counts format that decode to `size` times "x"."""
    return b"x" + struct.pack("<I", size) + b"x"
