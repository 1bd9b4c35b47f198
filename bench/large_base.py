"""huff -D with a base of 1 GiB, or of so many MiB, whose halves are swapped in the new version.

Prints the size of the result, and the most memory that huff took beside the mapped base.
"""

import filecmp
import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HUFF = str(Path(__file__).resolve().parents[1] / "build/huff")
MIB = 1 << 20


def write_version(path: Path, seeds: list[int], is_changed: bool) -> None:
    with path.open("wb") as file:
        for seed in seeds:
            part = random.Random(seed).randbytes(MIB)
            file.write(part[:seed] + b"new" + part[seed + 1:] if is_changed and seed % 99 == 0
                       else part)


def run(flags: list[str], output: Path) -> str:
    """How long it took, and its peak of memory that no file backs."""
    start, peak_kib = time.monotonic(), 0
    with output.open("wb") as file, subprocess.Popen([HUFF, "-c", *flags], stdout=file) as huff:
        while huff.poll() is None:
            found = re.search(r"RssAnon:\s+(\d+)", Path(f"/proc/{huff.pid}/status").read_text())
            peak_kib = max(peak_kib, int(found[1]) if found else 0)
            time.sleep(0.005)
    if huff.returncode != 0:
        raise RuntimeError(f"huff {flags} failed")
    return f"{time.monotonic() - start:.1f} s in {peak_kib // 1024} MiB"


if __name__ == "__main__":
    size_mib = int(sys.argv[1]) if sys.argv[1:] else 1024
    with tempfile.TemporaryDirectory() as folder:
        base, new, coded, back = (Path(folder, name) for name in ("base", "new", "coded", "back"))
        write_version(base, list(range(size_mib)), False)
        write_version(new, [(seed + size_mib // 2) % size_mib for seed in range(size_mib)], True)
        for level in (1, 3, 9):
            encoding = run([f"-{level}", "-D", str(base), str(new)], coded)
            decoding = run(["-d", "-D", str(base), str(coded)], back)
            if not filecmp.cmp(new, back, shallow=False):
                raise RuntimeError("the new version did not come back")
            size_bytes = coded.stat().st_size
            print(f"level {level}: {size_bytes} bytes ({size_bytes / MIB / size_mib:.4%}), "
                  f"encoding {encoding}, decoding {decoding}")
