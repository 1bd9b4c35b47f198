"""What a connection costs between requests."""

from contextlib import ExitStack

from loadtest.clients.connection import Connection
from loadtest.clients.verification import Sample, verify
from loadtest.programs.huffd import Huffd
from loadtest.rig import Rig
from loadtest.sizes import KIB, MIB, size_text

CLIENTS = 1000


def idle(rig: Rig) -> None:
    """1,000 keep-alive connections that have each encoded 256 KiB."""
    with Huffd() as server, ExitStack() as connections:
        before_bytes = server.memory_bytes()
        sample = Sample.prove(server.port, rig.inputs.prose.cut(256 * KIB))
        for _ in range(CLIENTS):
            connection = connections.enter_context(Connection(server.port))
            verify(connection.post("/encode", sample.original), sample.encoded)
        added_bytes = server.memory_bytes() - before_bytes
        rig.report.promise(server.metric("huffd_connections") >= CLIENTS, "all stay open")
    rig.report.promise(added_bytes < 32 * MIB, f"they add under 32 MiB: {size_text(added_bytes)}")
