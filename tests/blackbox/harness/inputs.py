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


def bomb(size):
    """Six bytes in the counts format that decode to `size` times "x"."""
    return b"x" + struct.pack("<I", size) + b"x"
