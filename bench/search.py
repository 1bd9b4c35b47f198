"""huff grep on level 3, beside rg -z and ugrep -z on zstd -3, and rg on the originals.

The input is the given files, or else the log set, joined and repeated to 256 MiB, with one line
of rare values in its middle. Each figure is the other tool's CPU time over huff's, as whole
processes on one thread. Above 1, huff is faster.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tool_speed import HUFF, cpu_seconds

ROUNDS = 5
MIN_BYTES = 256 << 20
SMALL_FILES = 10000
RARE_LINE = (b"quarantine: disk quota exceeded for 203.0.113.77, order 48151623,"
             b" trace 7f3c9a52-1d4e-4b8a-9c07-e5a1f06b3d28 span 9d1e77c04ab3f215\n")
CASES = {
    "word": ["quarantine"],
    "phrase": ["disk quota exceeded"],
    "hexadecimal ID": ["9d1e77c04ab3f215"],
    "UUID": ["7f3c9a52-1d4e-4b8a-9c07-e5a1f06b3d28"],
    "word, -i": ["-i", "Quarantine"],
    "phrase, -i": ["-i", "Disk Quota Exceeded"],
    "ID, -i": ["-i", "9D1E77C04AB3F215"],
    "word in a pattern": ["quarantine: .* (exceeded|reached)"],
    "ID in a pattern": ["span [0-9a-f]*77c04ab3f215$"],
    "IP address": ["-F", "203.0.113.77"],
    "number": ["48151623"],
    "in every segment": ["-n", "12"],
    "in every segment, -c": ["-c", "e"],
    "no literal": ["[a-z]{24}[0-9]"],
    "no literal, -c": ["-c", "[A-Z][a-z]+[0-9]+"],
}


def log_set() -> list[Path]:
    data = Path(os.environ["HUFF_TEST_DATA"])
    files = [*data.glob("structured/*"), *data.glob("telemetry/*")]
    return sorted(path for path in files if path.suffix in (".log", ".ndjson"))


def row(name: str, output: Path, *commands: list[str]) -> None:
    """Ours, then theirs. They take turns, so that all meet the same noise."""
    rounds = [[cpu_seconds(command, output) for command in commands] for _ in range(ROUNDS)]
    ours, *theirs = (min(times) for times in zip(*rounds))
    print(f"{name:22}{ours * 1000:8.1f}" + "".join(f"{each / ours:10.2f}" for each in theirs),
          flush=True)


def measure(text: bytes, folder: Path) -> None:
    plain, output = str(folder / "logs"), folder / "output"
    repeats = -(-MIN_BYTES // len(text))
    Path(plain).write_bytes(text * (repeats // 2) + RARE_LINE + text * (repeats - repeats // 2))
    subprocess.run([HUFF, "-3", plain], check=True)
    subprocess.run([HUFF, "--format", "gzip", plain], check=True)
    subprocess.run(["zstd", "-q3", plain], check=True)
    huff, rg = [HUFF, "grep", "-T1"], ["rg", "-j1"]

    print(f"{'':22}{'ms':>8}{'rg -z':>10}{'ugrep -z':>10}{'rg':>10}")
    for name, pattern in CASES.items():
        row(name, output, [*huff, *pattern, plain + ".huff"], [*rg, "-z", *pattern, plain + ".zst"],
            ["ugrep", "-J1", "-z", *pattern, plain + ".zst"], [*rg, *pattern, plain])
    word = CASES["word"]
    for packed in (plain + ".zst", plain + ".gz"):
        row(f"word, both on {Path(packed).suffix}", output, [*huff, *word, packed],
            [*rg, "-z", *word, packed])

    small = folder / "small"
    small.mkdir()
    size = len(text) // SMALL_FILES
    parts = [small / str(i) for i in range(SMALL_FILES)]
    for i, part in enumerate(parts):
        part.write_bytes(text[i * size:(i + 1) * size] if i else RARE_LINE)
    subprocess.run(["zstd", "-q3", *parts], check=True)
    subprocess.run([HUFF, "-3", *parts], check=True)
    row(f"word, {SMALL_FILES} files", output, [*huff, *word, *(f"{part}.huff" for part in parts)],
        [*rg, "-z", *word, *(f"{part}.zst" for part in parts)])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        files = [Path(name) for name in sys.argv[1:]] or log_set()
        measure(b"".join(path.read_bytes() for path in files), Path(temporary))
