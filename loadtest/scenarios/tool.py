"""huff on files of gigabytes: its threads, its memory, and how little it reads for a range."""

import filecmp
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path

from loadtest.content import Content
from loadtest.paths import BUILD, find_program, scratch
from loadtest.report import Row, verdict
from loadtest.rig import Rig
from loadtest.scenarios.gigabytes import MEMORY_LIMIT_BYTES_BY_LEVEL
from loadtest.sizes import GIB, KIB, MIB, size_text

HUFF = BUILD / "huff"
THREAD_MEMORY_BYTES = 32 * MIB
SPEEDUP_TARGETS = {"encode": 1.7, "decode": 1.5}
ROUNDS = 3
# Well under what one thread gives, so that the workers always wait for the reader.
SLOW_READER_SECONDS = 8


def threads(rig: Rig) -> None:
    """huff with one thread and with two, on 1 GiB of text."""
    with scratch() as folder:
        plain, packed, piped, output = (
            folder / file for file in ("plain", "packed", "piped", "output"))
        with plain.open("wb") as file:
            file.writelines(rig.inputs.prose.cut(GIB).chunks())
        subprocess.run([HUFF, "-T1", plain, "-o", packed], check=True)
        encode_from_pipe(rig.inputs.prose.cut(GIB), piped, "-T1")  # It records no permissions.
        rows: list[Row] = []
        peaks, are_same = [], []
        for command, source, result in [("encode", plain, packed), ("decode", packed, plain)]:
            for target in (Path(os.devnull), output):
                one, two = (min(timed(command, count, source, target) for _ in range(ROUNDS))
                            for count in (1, 2))
                speedup, goal = one[0] / two[0], SPEEDUP_TARGETS[command]
                peaks.append(two[1])
                rows.append({"run": f"{command} to {'a file' if target == output else target}",
                             "-T1, MB/s": f"{GIB / one[0] / 1e6:,.0f}",
                             "-T2, MB/s": f"{GIB / two[0] / 1e6:,.0f}",
                             **verdict(speedup, goal, speedup >= goal),
                             "-T2, peak memory": size_text(two[1])})
            are_same.append(filecmp.cmp(output, result, shallow=False))
            is_same, peak_bytes = read_slowly(
                command, source, piped if command == "encode" else plain)
            are_same.append(is_same)
            peaks.append(peak_bytes)
    rig.report.table(rows)
    rig.report.promise(all(are_same), "two threads give the same bytes as one")
    rig.report.promise(max(peaks) < 2 * THREAD_MEMORY_BYTES,
                       "they take under 32 MiB each, also from a pipe to a slow reader: "
                       f"{size_text(max(peaks))} together")


def segments(rig: Rig) -> None:
    """huff with large segments on one thread: 1 GiB of records, through pipes and back."""
    content = rig.inputs.records.cut(GIB)
    for level in (3, 9):
        limit_bytes = MEMORY_LIMIT_BYTES_BY_LEVEL[level]
        with tempfile.NamedTemporaryFile(prefix="huff-loadtest-") as packed:
            encoder = subprocess.Popen(under_time("encode", "-T1", "--level", level),
                                       stdin=subprocess.PIPE, stdout=packed, stderr=subprocess.PIPE)
            assert encoder.stdin
            encoder.stdin.writelines(content.chunks())
            peaks = [KIB * int(encoder.communicate()[1])]
            decoder = subprocess.Popen(under_time("-dc", "-T1", packed.name),
                                       stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            assert decoder.stdout
            is_same = all(decoder.stdout.read(len(chunk)) == chunk for chunk in content.chunks())
            rest, peak_kib = decoder.communicate()
            peaks.append(KIB * int(peak_kib))
        rig.report.promise(is_same and not rest and max(peaks) < limit_bytes,
                           f"level {level} comes back within {size_text(limit_bytes)}: "
                           f"{size_text(peaks[0])} to encode, {size_text(peaks[1])} to decode")


def ranges(rig: Rig) -> None:
    """huff --range takes 4 KiB from a file that holds 5 GiB."""
    content = rig.inputs.prose.cut(5 * GIB)
    with tempfile.NamedTemporaryFile(prefix="huff-loadtest-") as packed:
        encode_from_pipe(content, Path(packed.name))
        packed_bytes = os.path.getsize(packed.name)
        starts = [0, 2 * GIB - KIB, 4 * GIB + 12345, content.size - 4 * KIB]
        outcomes = [read_range(packed.name, content, start) for start in starts]
    rig.report.table([{"start": f"{start:,}", "bytes read": f"{read_bytes:,}",
                       "of the file": f"{read_bytes / packed_bytes:.3%}"}
                      for start, (_, read_bytes) in zip(starts, outcomes)])
    rig.report.promise(all(is_right and read_bytes < packed_bytes / 100
                           for is_right, read_bytes in outcomes),
                       "each range is right, and reads under 1% of the file")


def encode_from_pipe(content: Content, path: Path, *flags: str) -> None:
    with subprocess.Popen([HUFF, *flags, "-o", path], stdin=subprocess.PIPE) as huff:
        assert huff.stdin
        huff.stdin.writelines(content.chunks())


def under_time(*arguments: object) -> list[str]:
    """A command that ends by printing huff's peak memory in KiB to standard error."""
    return [find_program("time"), "--format=%M", str(HUFF), *map(str, arguments)]


def timed(command: str, count: int, source: Path, target: Path) -> tuple[float, int]:
    """The seconds and the peak memory of one run."""
    if target.is_file():
        target.unlink()
    os.sync()
    started = time.monotonic()
    result = subprocess.run(under_time(command, "-T", count, source, "-o", target),
                            stderr=subprocess.PIPE, check=True)
    return time.monotonic() - started, KIB * int(result.stderr)


def read_slowly(command: str, source: Path, result: Path) -> tuple[bool, int]:
    """Whether two threads between two pipes give `result`, and their peak memory."""
    pause_seconds = SLOW_READER_SECONDS * MIB / result.stat().st_size
    with subprocess.Popen(["cat", source], stdout=subprocess.PIPE) as feeder, \
            subprocess.Popen(under_time(command, "-T2"), stdin=feeder.stdout,
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE) as huff, \
            result.open("rb") as expected:
        assert huff.stdout and huff.stderr
        is_same = True
        while chunk := huff.stdout.read(MIB):
            is_same &= chunk == expected.read(MIB)
            time.sleep(pause_seconds)
        return is_same and not expected.read(1), KIB * int(huff.stderr.read())


def read_range(path: str, content: Content, start: int) -> tuple[bool, int]:
    """Whether huff gives the 4 KiB from `start`, and how many bytes it reads for them."""
    with subprocess.Popen([str(HUFF), "-dc", "--range", f"{start}:4KiB", path],
                          stdout=subprocess.PIPE) as huff:
        assert huff.stdout
        is_right = huff.stdout.read() == bytes(content.cut(4 * KIB, skip=start))
        os.waitid(os.P_PID, huff.pid, os.WEXITED | os.WNOWAIT)
        [read_bytes] = re.findall(r"rchar: (\d+)", Path(f"/proc/{huff.pid}/io").read_text())
    return is_right and huff.returncode == 0, int(read_bytes)
