"""huff beside the zstd and brotli tools, by CPU time: python3 bench/standard_tools.py FILE...

Prints huff's size and speed as ratios to the tool's, on the files joined.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

HUFF = Path(os.environ.get("HUFF_BUILD_DIR", Path(__file__).parents[1] / "build")) / "huff"
MIB = 1 << 20
ROUNDS = 3
# A format, a level, the tool's flags for it, and as much input as takes about a second or less.
CASES = [("zstd", 1, ["--single-thread", "-1"], 64 * MIB),
         ("zstd", 3, ["--single-thread", "-3"], 64 * MIB),
         ("zstd", 19, ["--single-thread", "-19"], 3 * MIB // 2),
         ("brotli", 0, ["-q", "0"], 64 * MIB),
         ("brotli", 6, ["-q", "6"], 16 * MIB),
         ("brotli", 11, ["-q", "11"], MIB // 2)]


def cpu_seconds(command: list[str], source: Path, target: Path) -> float:
    with target.open("wb") as writer:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([*command, "-c", source], stdout=writer, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def speed_ratio(ours: list[str], theirs: list[str], source: Path, folder: Path) -> float:
    """Leaves the two outputs in `folder`. The runs alternate, and the best of each counts."""
    rounds = [(cpu_seconds(ours, source, folder / "ours"),
               cpu_seconds(theirs, source, folder / "theirs")) for _ in range(ROUNDS)]
    return min(second for _, second in rounds) / min(first for first, _ in rounds)


def main(paths: list[str]) -> None:
    content = b"".join(Path(path).read_bytes() for path in paths)
    print("| Format | Level | MiB | Size | Encode | Decode |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        plain, packed = folder / "plain", folder / "packed"
        for tool, level, flags, size_bytes in CASES:
            plain.write_bytes(content[:size_bytes])
            huff = [str(HUFF), "-T1", "--format", tool]
            encode = speed_ratio([*huff, f"-{level}"], [tool, *flags], plain, folder)
            size = (folder / "ours").stat().st_size / (folder / "theirs").stat().st_size
            (folder / "theirs").rename(packed)
            decode = speed_ratio([*huff, "-d"], [tool, "-d"], packed, folder)
            if (folder / "ours").read_bytes() != content[:size_bytes]:
                sys.exit(f"huff misread the output of {tool} at level {level}")
            print(f"| {tool} | {level} | {plain.stat().st_size / MIB:.1f} | {size:.3f} "
                  f"| {encode:.2f} | {decode:.2f} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:] or sys.exit(__doc__))
