"""huff beside the zstd and brotli tools, at the same level, on the given files joined into one.

Speeds come from CPU time, so that they are those of one core. Above 1, huff is faster.
The slowest levels get so little that their decoding mostly measures how fast a process starts.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

HUFF = str(Path(__file__).resolve().parents[1] / "build/huff")
ROUNDS = 3
# The slow levels get less to do. Each is a format, a level and the input's size in MiB.
CASES = [("zstd", 1, 48), ("zstd", 3, 48), ("zstd", 9, 24), ("zstd", 19, 2),
         ("brotli", 0, 48), ("brotli", 6, 16), ("brotli", 11, 1)]


def cpu_seconds(command: list[str], output: Path) -> float:
    with output.open("wb") as file:
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=file).pid, 0)
    if status != 0:
        raise RuntimeError(f"{command} failed")
    return float(usage.ru_utime + usage.ru_stime)


def speed_ratio(*runs: tuple[list[str], Path]) -> float:
    """Ours, then theirs. They take turns, so that both meet the same noise."""
    ours, theirs = zip(*([cpu_seconds(*run) for run in runs] for _ in range(ROUNDS)))
    return float(min(theirs) / min(ours))


def measure(name: str, level: int, plain: Path) -> None:
    ours, theirs, nowhere = plain.with_name("ours"), plain.with_name("theirs"), Path(os.devnull)
    huff = [HUFF, "-c", "--format", name]
    flags = [f"-{level}", "--single-thread"] if name == "zstd" else [f"--quality={level}"]
    encode = speed_ratio(([*huff, f"-{level}", str(plain)], ours),
                         ([name, "-c", *flags, str(plain)], theirs))
    decode = speed_ratio(([*huff, "-d", str(theirs)], nowhere),
                         ([name, "-dc", str(theirs)], nowhere))
    size = ours.stat().st_size / theirs.stat().st_size
    print(f"{name:6} {level:2}: size {size:.3f}, encode {encode:.2f}, decode {decode:.2f}")


if __name__ == "__main__":
    joined = b"".join(Path(file_name).read_bytes() for file_name in sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder:
        for format_name, format_level, size_mib in CASES:
            Path(folder, "plain").write_bytes(joined[:size_mib << 20])
            measure(format_name, format_level, Path(folder, "plain"))
