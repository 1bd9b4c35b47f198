"""What the scenarios of archives share."""

from collections.abc import Callable, Iterator
from pathlib import Path

from loadtest.clients.connection import Connection
from loadtest.paths import CORPUS
from loadtest.programs.huffd import Huffd
from loadtest.programs.process import wait_until
from loadtest.rig import Rig
from loadtest.scenarios.health import LIMIT_SECONDS, probe_during
from loadtest.scenarios.load import sized_memory_bytes
from loadtest.sizes import MIB, size_text

THREADS = 2
SHOP = "/archives/shop"


def keeper(folder: Path, *flags: object) -> Huffd:
    return Huffd("--archive-dir", folder, "--threads", THREADS, *flags)


def log_set(rig: Rig) -> dict[str, bytes]:
    """Generated records stand in where there is no test data."""
    files = [path for kind in ("structured", "telemetry") for suffix in ("log", "ndjson")
             for path in sorted((CORPUS.parent / kind).glob(f"*.{suffix}"))]
    return {path.name: path.read_bytes() for path in files} or {
        "records": bytes(rig.inputs.records)}


def batches(text: bytes, size_bytes: int) -> Iterator[bytes]:
    """Each ends with the line that reaches its size."""
    start = 0
    while start < len(text):
        end = text.find(b"\n", start + size_bytes - 1) + 1 or len(text)
        yield text[start:end]
        start = end


def read(port: int, path: str, token: str | None = None) -> bytes:
    with Connection(port, token) as connection:
        reply = connection.get(path)
        if damaged := reply.getheader("Huff-Damaged-Files"):
            raise RuntimeError(f"{path} has {damaged} damaged files")
        return reply.read()


def wait_until_sealed(folder: Path) -> None:
    wait_until(lambda: not any(folder.glob("*/journals/*")), "all is sealed")


def promise_composure(rig: Rig, server: Huffd, work: Callable[[], None], clients: int = 1) -> None:
    """Runs `work`, and judges the server's memory and its /healthz meanwhile."""
    slowest = probe_during(work, server.port).latency_seconds[100]
    allowed = sized_memory_bytes(256 * MIB, THREADS, clients) + THREADS * 192 * MIB
    rig.report.promise(slowest < LIMIT_SECONDS,
                       f"the slowest /healthz takes under 50 ms: {1000 * slowest:.1f} ms")
    rig.report.promise(server.peak_memory_bytes() <= allowed,
                       f"memory stays within the sizing table's {size_text(allowed)}: "
                       f"{size_text(server.peak_memory_bytes())}")
