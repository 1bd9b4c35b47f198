"""The size of each public file at each level. `./run sizes` rewrites sizes.tsv with this."""
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TABLE = Path(__file__).with_name("sizes.tsv")
FOLDERS = ("corpus", "numbers", "structured", "telemetry", "text")
LEVELS = range(10)


def measure(huff, data):
    def row(job):
        path, format_name = job
        commands = ([huff, "encode", "-T1", "--format", format_name, f"-{level}"]
                    for level in LEVELS)
        plain = path.read_bytes()
        sizes = [len(subprocess.run(command, input=plain, capture_output=True, check=True).stdout)
                 for command in commands]
        return [path.relative_to(data), format_name, len(plain), *sizes]

    files = [path for folder in FOLDERS for path in sorted((data / folder).iterdir())
             if path.name != "README.md"]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        rows = pool.map(row, [(path, name) for name in ("native", "gzip") for path in files])
        return ["\t".join(map(str, row)) for row in (["file", "format", "bytes", *LEVELS], *rows)]


def measure_this_build():
    build = Path(os.environ.get("HUFF_BUILD_DIR", Path(__file__).parents[2] / "build"))
    return measure(build / "huff", Path(os.environ["HUFF_TEST_DATA"]))


if __name__ == "__main__":
    TABLE.write_text("\n".join(measure_this_build()) + "\n")
