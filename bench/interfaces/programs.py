"""The interfaces that are other processes. Only their CPU time counts, and not the client's."""

import json
import resource
import subprocess
import time
from functools import partial
from pathlib import Path

from loadtest.clients.connection import Connection
from loadtest.paths import BUILD
from loadtest.programs.huffd import Huffd

from .case import RANGE_BYTES, Case, Times, times_of

# A word that no log has.
WORD = "quarantined"


def children_clock() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def command_times(case: Case, program: list[str], commands: dict[str, str]) -> Times:
    """A command's arguments may end with `< FILE`, which it gets through a pipe."""
    def run(command: str) -> None:
        arguments, _, piped = command.partition(" < ")
        done = subprocess.run([*program, *arguments.split()], cwd=case.folder,
                              input=case.data.get(piped, b""), stdout=subprocess.DEVNULL)
        if done.returncode != arguments.startswith("grep"):
            raise RuntimeError(f"{command} failed")

    return times_of({feature: partial(run, command) for feature, command in commands.items()},
                    children_clock)


def huff_times(case: Case) -> Times:
    return command_times(case, [str(BUILD / "huff")], {
        "encode": "-T1 -c plain", "decode": "-T1 -dc native",
        "encode, gzip": "-c --format gzip plain", "decode, gzip": "-dc gzip",
        "encode, dictionary": "-T1 -cD dictionary plain",
        "decode, dictionary": "-T1 -dcD dictionary patch",
        "encode, zstd": "-c --format zstd plain", "decode, zstd": "-dc zstd",
        "range": f"-dc --range {case.offset}:{RANGE_BYTES} native",
        "encode, stream": "-T1 < plain", "decode, stream": "-T1 -d < native",
        "search": f"grep -T1 {WORD} native", "append": "append --level 3 sent/log < plain"})


def zstd_times(case: Case) -> Times:
    return command_times(case, ["zstd", "--single-thread"],
                         {"encode, zstd": "-c plain", "decode, zstd": "-dc zstd"})


def http_times(case: Case) -> Times:
    (dictionaries := case.folder / "dictionaries").mkdir()
    (dictionaries / "log.dict").write_bytes(case.data["dictionary"])
    flags = ["--threads=1", "--archive-level=3", "--archive-dir", case.folder / "archives",
             "--dictionary-dir", dictionaries]
    # A shutdown seals the archive.
    with Huffd(*flags) as server, Connection(server.port) as connection:
        connection.append("/archives/sealed", case.data["plain"])
        connection.close()
        server.drain()

    with Huffd(*flags) as server, Connection(server.port) as connection:
        posts = {"encode": ("/encode", "plain"), "decode": ("/decode", "native"),
                 "encode, gzip": ("/encode?format=gzip", "plain"),
                 "decode, gzip": ("/decode", "gzip"),
                 "encode, dictionary": ("/encode?dictionary=log", "plain"),
                 "decode, dictionary": ("/decode?dictionary=log", "patch"),
                 "encode, zstd": ("/encode?format=zstd", "plain"),
                 "decode, zstd": ("/decode", "zstd"), "append": ("/archives/open", "plain")}
        # As clock_getcpuclockid() makes it.
        clock = ~server.child.pid << 3 | 2
        return times_of({
            "search": lambda: connection.get(f"/archives/sealed?contains={WORD}").read(),
            "read archive": lambda: connection.get("/archives/sealed").read(),
            **{feature: partial(connection.append, path, case.data[name])
               for feature, (path, name) in posts.items()},
        }, partial(time.clock_gettime, clock))


def javascript_times(case: Case) -> Times:
    script = Path(__file__).with_name("javascript.js")
    return dict(json.loads(subprocess.check_output(["node", script], cwd=case.folder)))
